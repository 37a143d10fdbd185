package sampling

import "github.com/hewn3d/hewn/geom"

// PatternSize is the number of points in an interleaved pattern: 64 samples for each of 8 by 8 pixels.
const PatternSize = 64 * 64

// morton returns the place along a Z curve of the last three bits of x and y.
func morton(x, y int) int { return x&1 | y&1<<1 | x&2<<1 | y&2<<2 | x&4<<2 | y&4<<3 }

// Interleaved returns the index in a [Pattern] of sample n of a pixel, for n below 64 (Keller and Heidrich
// 2001). The pattern repeats every 8 pixels. Any square of 2, 4 or 8 pixels is stratified, wherever it
// lies, and so are the first 4, 16 or 64 samples of one pixel.
func Interleaved(x, y, n int) int { return morton(x, y) ^ n | n<<6 }

// Pattern returns the first points of a scrambled Sobol sequence. Each 64 of them have one in each cell of
// an 8 by 8 grid, and are sorted so that the last bits of the index choose the coarsest strata.
func Pattern(seed uint64) []geom.Vec2 {
	points := make([]geom.Vec2, PatternSize)
	reversed := [8]int{0, 4, 2, 6, 1, 5, 3, 7}
	for i := range points {
		p := sobol(uint32(i), mix(mix(seed)))
		points[i&^63|morton(reversed[int(8*p.X)], reversed[int(8*p.Y)])] = p
	}
	return points
}
