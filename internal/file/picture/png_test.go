package picture

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"
)

func TestPNGIsTheSameWhenCompressedAsItIsMade(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	canvas := image.NewNRGBA(image.Rect(0, 0, 1500, 150))
	encoder := NewPNGEncoder(canvas, true)
	const columns, side = 47, 32
	for _, i := range random.Perm(columns * 5) {
		tile := image.Rect(0, 0, side, side).Add(image.Pt(i%columns, i/columns).Mul(side)).Intersect(canvas.Rect)
		for y := tile.Min.Y; y < tile.Max.Y; y++ {
			canvas.Pix[canvas.PixOffset(tile.Min.X, y)] = uint8(1 + random.IntN(255))
		}
		encoder.Finished(tile)
	}
	for i := range encoder.strips {
		if encoder.strips[i].chunk == nil {
			t.Errorf("strip %d was left for the end", i)
		}
	}
	var early, late bytes.Buffer
	if encoder.Write(t.Context(), &early) != nil || WritePNG(t.Context(), &late, canvas, true) != nil || !bytes.Equal(early.Bytes(), late.Bytes()) {
		t.Error("the files differ")
	}
}
