package sampling

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// stratified reports whether every grid of as many equal cells as there are points has one in each.
func stratified(points []geom.Vec2) bool {
	for columns := 1; columns <= len(points); columns *= 2 {
		cells := map[[2]int]bool{}
		for _, p := range points {
			cells[[2]int{int(p.X * float64(columns)), int(p.Y * float64(len(points)/columns))}] = true
		}
		if len(cells) != len(points) {
			return false
		}
	}
	return true
}

func TestSamplesOfAPixelAndOfItsNeighboursAreStratified(t *testing.T) {
	for dimension := range 20 {
		var block []geom.Vec2
		for p := range 16 {
			for n := range 16 {
				block = append(block, Pixel(100+p%4, 8+p/4, 16, 7).Sample(n).Pair(dimension))
			}
			if own := block[len(block)-16:]; !stratified(own) || !stratified(own[:4]) {
				t.Fatalf("dimension %d: pixel %d is not stratified", dimension, p)
			}
		}
		if !stratified(block) {
			t.Fatalf("dimension %d: the block is not stratified", dimension)
		}
	}
}

func TestDimensionsAreUncorrelated(t *testing.T) {
	const count = 1 << 14
	for dimension := 1; dimension < 10; dimension++ {
		sum := 0.0
		for n := range count {
			s := Pixel(3, 4, count, 1).Sample(n)
			sum += s.Pair(0).X * s.Pair(dimension).X
		}
		if math.Abs(sum/count-0.25) > 0.003 {
			t.Errorf("dimensions 0 and %d have a mean product of %g", dimension, sum/count)
		}
	}
}

func TestCircleMatchesTrigonometry(t *testing.T) {
	for share := 0.0; share <= 1; share += 1.0 / 64 {
		sin, cos := math.Sincos(2 * math.Pi * share)
		if d := Circle(share).Sub(geom.V2(cos, sin)).Len(); d > 1e-10 {
			t.Errorf("Circle(%g) is off by %g", share, d)
		}
	}
}
