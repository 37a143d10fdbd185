package sampling

import "testing"

func TestInterleavedSamplesAreStratified(t *testing.T) {
	points := Pattern(7)
	for _, side := range []int{2, 4, 8} {
		stratum := func(i int) [2]int {
			return [2]int{int(points[i].X * float64(side)), int(points[i].Y * float64(side))}
		}
		for corner := range 11 * 11 {
			x, y := corner%11, corner/11
			ofSquare, ofPixel := map[[2]int]bool{}, map[[2]int]bool{}
			for n := range side * side {
				ofSquare[stratum(Interleaved(x+n%side, y+n/side, 0))] = true
				ofPixel[stratum(Interleaved(x, y, n))] = true
			}
			if len(ofSquare) != side*side || len(ofPixel) != side*side {
				t.Fatalf("at %d, %d a square has %d and a pixel %d of %d strata", x, y, len(ofSquare), len(ofPixel), side*side)
			}
		}
	}
}
