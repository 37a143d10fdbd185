package slicer_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/slicer"
)

func TestPixelsShowWhatCoversThem(t *testing.T) {
	// The ring runs off three sides of the screen.
	ring, err := planar.Difference(t.Context(), planar.Circle(geom.V2(0.3, 1), 3.1, 17), planar.Circle(geom.V2(1, 0.4), 1, 5))
	if err != nil {
		t.Fatal(err)
	}
	screen := slicer.Screen{Center: geom.V2(0.11, 0), Pixel: 0.25, Width: 21, Height: 24}
	sharp := screen.Draw(ring)
	screen.Smooth = true
	smooth := screen.Draw(ring)
	for i := range sharp.Pix {
		center, half := screen.Center.Add(geom.V2(float64(i%21)-10, 11.5-float64(i/21)).Scale(0.25)), geom.V2(0.125, 0.125)
		covered, err := planar.Intersection(t.Context(), ring, planar.Rectangle(geom.RectOf(center.Sub(half), center.Add(half))))
		if err != nil || math.Abs(float64(smooth.Pix[i])-255*16*covered.Area()) > 9 || (sharp.Pix[i] == 255) != ring.Contains(center) || sharp.Pix[i]%255 != 0 {
			t.Fatalf("the pixel at %v is %d and %d, with %g covered (%v)", center, sharp.Pix[i], smooth.Pix[i], 16*covered.Area(), err)
		}
	}
}
