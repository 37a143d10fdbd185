package hdr

import (
	"slices"
	"strings"
	"testing"
)

const (
	head = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\n\n-Y 1 +X 8\n"
	// Red is a run, green is literal, blue is two runs; an exponent of 137 doubles them.
	coded = head + "\x02\x02\x00\x08" + "\x88\x05" + "\x08\x00\x01\x02\x03\x04\x05\x06\x07" + "\x84\x01\x84\x09" + "\x88\x89"
)

func TestCodedAndFlatRowsGiveTheSamePixels(t *testing.T) {
	flat, want := head, [][3]float32{}
	for x := range byte(8) {
		flat += string([]byte{5, x, 1 + x/4*8, 137})
		want = append(want, [3]float32{5, float32(x), float32(1 + x/4*8)})
	}
	for _, text := range []string{coded, flat} {
		got, err := Read(strings.NewReader(text))
		if err != nil || !slices.Equal(got.Pixels, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestCutOrBoastfulFilesAreRefused(t *testing.T) {
	bad := []string{"#?\n\n-Y 10000 +X 10000\nabcd", "#?\n\n-Y 4000000000 +X 4000000000\n"}
	for n := range len(coded) {
		bad = append(bad, coded[:n])
	}
	for _, text := range bad {
		if _, err := Read(strings.NewReader(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(coded)
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := Read(strings.NewReader(text)); err == nil && len(got.Pixels) != got.Width*got.Height {
			t.Errorf("%d pixels in %d by %d", len(got.Pixels), got.Width, got.Height)
		}
	})
}
