package triangle

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Winding returns what the triangle abc adds to the winding number of p: +1 if the ray from p along +Z
// leaves through it, -1 if it enters, and 0 if it misses.
//
// Every sign is exact. Ties are broken as if p were moved a vanishing step along Z, a far smaller one
// along X and a smaller one again along Y (simulation of simplicity, Edelsbrunner and Mücke). So a ray
// through an edge or a vertex counts once, and the sum over a closed surface is right for every point.
func Winding(a, b, c, p geom.Vec3) int {
	if a.Z <= p.Z && b.Z <= p.Z && c.Z <= p.Z {
		return 0
	}
	facing := side(a.XY(), b.XY(), p.XY())
	if side(b.XY(), c.XY(), p.XY()) != facing || side(c.XY(), a.XY(), p.XY()) != facing {
		return 0
	}
	if a.Z > p.Z && b.Z > p.Z && c.Z > p.Z || geom.Orient3D(a, b, c, p) == -facing {
		return facing
	}
	return 0
}

// side is the orientation of a, b and the moved point p. It is 0 only if a equals b.
func side(a, b, p geom.Vec2) int {
	switch orientation := geom.Orient2D(a, b, p); {
	case orientation != 0 || a == b:
		return orientation
	case a.Y > b.Y || a.Y == b.Y && a.X < b.X:
		return 1
	}
	return -1
}

// SolidAngle returns the angle that the triangle abc subtends at the origin, which is positive from
// behind it (Van Oosterom and Strackee).
func SolidAngle(a, b, c geom.Vec3) float64 {
	p, q, r := a.Len(), b.Len(), c.Len()
	return 2 * math.Atan2(a.Dot(b.Cross(c)), p*q*r+a.Dot(b)*r+b.Dot(c)*p+c.Dot(a)*q)
}
