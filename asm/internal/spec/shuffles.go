package spec

// Neighbours returns byte i of the shuffle that puts each sample beside that of the next pixel.
func Neighbours(channels, i int) int {
	sample := i / 2
	return sample/channels*2*channels + sample%channels + i%2*channels
}
