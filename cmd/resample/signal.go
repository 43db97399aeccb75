package main

import (
	"os"
	"os/signal"
	"time"

	"github.com/resample/resample/cmd/resample/internal/safefile"
)

// cleanUpOnSignal removes unfinished files when the program is told to stop.
// It then dies of the same signal, which is what makes a shell's loop stop too.
func cleanUpOnSignal() {
	stop := make(chan os.Signal, 1)
	for _, sig := range stopSignals {
		if !signal.Ignored(sig) { // as it is under nohup, or in a script's background job
			signal.Notify(stop, sig)
		}
	}
	go func() {
		sig := <-stop
		abandonSecond()
		safefile.Abandon()
		signal.Stop(stop)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
			time.Sleep(time.Second) // for it to arrive
		}
		const interrupted = 130 // as shells report Ctrl-C
		os.Exit(interrupted)
	}()
}
