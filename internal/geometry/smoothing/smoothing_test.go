package smoothing

import (
	"math"
	"testing"
)

// Two faces of equal area meet at a ridge, so the normal there is upright however one of them is divided.
func TestFacesCountWholeHoweverTheyAreDivided(t *testing.T) {
	vertices := []vector{{0, 0, 0}, {0, 9, 0}, {1, 0, -0.1}, {1, 9, -0.1}, {-1, 0, -0.1}, {-1, 9, -0.1}, {-1, 0.1, -0.1}}
	triangles := [][3]uint32{{0, 2, 3}, {0, 3, 1}, {0, 6, 4}, {0, 1, 6}, {1, 5, 6}}
	if n := Normals(vertices, triangles, 0.5, OfFace)[0][0]; math.Abs(n.X) > 1e-12 || n.Z < 0.999 {
		t.Errorf("by faces the normal is %v", n)
	}
	if n := Normals(vertices, triangles, 0.5, OfTriangle)[0][0]; n.X < 0.001 {
		t.Errorf("by triangles the normal is %v, and does not lean to the larger ones", n)
	}
}
