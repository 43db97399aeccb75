package neon

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"github.com/resample/resample/asm/internal/decl"
	"github.com/resample/resample/asm/internal/spec"
)

func assembly(t *testing.T) string {
	t.Helper()
	ops, err := decl.Load("../../..")
	if err != nil {
		t.Fatal(err)
	}
	var all string
	for _, tier := range []spec.Tier{tierOf(ops), spec.JPEGTier("neon")} {
		source, err := assemblyOf(tier)
		if err != nil {
			t.Fatal(err)
		}
		all += source
	}
	return all
}

func TestWordsDecodeToTheirComments(t *testing.T) {
	source := assembly(t)
	words := regexp.MustCompile(`WORD \$0x([0-9a-f]{8}) // (.*)`).FindAllStringSubmatch(source, -1)
	if all := strings.Count(source, "WORD"); len(words) != all || all == 0 {
		t.Fatalf("%d of %d WORDs have an encoding and a comment", len(words), all)
	}
	for _, word := range words {
		bits, err := strconv.ParseUint(word[1], 16, 32)
		if err != nil {
			t.Fatal(err)
		}
		inst, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, uint32(bits)))
		if err != nil {
			t.Errorf("%s: %v", word[0], err)
		} else if got := arm64asm.GNUSyntax(inst); got != word[2] {
			t.Errorf("%s decodes to %s", word[0], got)
		}
	}
}

func TestNoReservedRegister(t *testing.T) {
	forbidden := regexp.MustCompile(`(?i).*\b(R18|R2[7-9]|R30)\b.*`)
	for _, line := range forbidden.FindAllString(assembly(t), -1) {
		t.Error(line)
	}
}
