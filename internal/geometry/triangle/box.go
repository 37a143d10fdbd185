package triangle

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// A set of octants has bit i for octant i, whose bits 0, 1 and 2 choose the upper half along X, Y and Z.
// These are the octants in the lower half along each axis.
const lowerX, lowerY, lowerZ uint8 = 0x55, 0x33, 0x0f

// TouchesBox reports whether the triangle abc touches the box from -reach to reach. The caller allows for rounding.
func TouchesBox(a, b, c, reach geom.Vec3) bool {
	return octantsOfBounds(a, b, c, 0, reach) != 0 && Narrow(1, a, b, c, 0, reach) != 0
}

// Octants returns the set of octants that the triangle abc touches, of the cube from -half to half. Each
// octant is grown by margin, which must exceed the rounding of the corners. It saves work to say that the
// triangle is known to touch the cube.
func Octants(a, b, c geom.Vec3, half, margin float64, touches bool) uint8 {
	margins := geom.V(margin, margin, margin)
	octants := octantsOfBounds(a, b, c, half, margins)
	if octants == 0 || touches && octants&(octants-1) == 0 {
		return octants
	}
	return Narrow(octants, a, b, c, half, margins)
}

func octantsOfBounds(a, b, c geom.Vec3, half float64, margin geom.Vec3) uint8 {
	return halves(lowerX, a.X, b.X, c.X, half, margin.X) & halves(lowerY, a.Y, b.Y, c.Y, half, margin.Y) &
		halves(lowerZ, a.Z, b.Z, c.Z, half, margin.Z)
}

// halves returns the octants that the range of three coordinates reaches along one axis.
func halves(lower uint8, p, q, r, half, margin float64) (octants uint8) {
	low, high := Range(p, q, r, margin)
	if low <= 0 && high >= -half {
		octants = lower
	}
	if high >= 0 && low <= half {
		octants |= ^lower
	}
	return octants
}

// Narrow takes a set of octants that the triangle's bounding box reaches, of a cube as in [Octants], and
// drops those that the triangle's plane, or an edge seen along an axis, separates from it.
func Narrow(octants uint8, a, b, c geom.Vec3, half float64, margin geom.Vec3) uint8 {
	offset := half / 2
	reach := margin.Add(geom.V(offset, offset, offset))
	// Any direction may separate, so the normal need not be exact.
	normal := b.Sub(a).Cross(c.Sub(a))
	low, high := Range(normal.Dot(a), normal.Dot(b), normal.Dot(c), normal.Abs().Dot(reach))
	step := normal.Scale(offset)
	for i, center := range [4]float64{-step.X - step.Y - step.Z, step.X - step.Y - step.Z, step.Y - step.X - step.Z, step.X + step.Y - step.Z} {
		if center < low || center > high {
			octants &^= 1 << i
		}
		if -center < low || -center > high {
			octants &^= 0x80 >> i
		}
	}
	if octants != 0 {
		octants &= quadrants(lowerX, lowerY, geom.V2(a.X, a.Y), geom.V2(b.X, b.Y), geom.V2(c.X, c.Y), geom.V2(reach.X, reach.Y), offset)
	}
	if octants != 0 {
		octants &= quadrants(lowerY, lowerZ, geom.V2(a.Y, a.Z), geom.V2(b.Y, b.Z), geom.V2(c.Y, c.Z), geom.V2(reach.Y, reach.Z), offset)
	}
	if octants != 0 {
		octants &= quadrants(lowerZ, lowerX, geom.V2(a.Z, a.X), geom.V2(b.Z, b.X), geom.V2(c.Z, c.X), geom.V2(reach.Z, reach.X), offset)
	}
	return octants
}

// quadrants returns the octants that no edge separates from the triangle pqr, seen along an axis. left
// and below are the octants in the lower half along the two other axes.
func quadrants(left, below uint8, p, q, r, reach geom.Vec2, offset float64) uint8 {
	octants := uint8(0xff)
	for range 3 {
		x, y := p.Y-q.Y, q.X-p.X
		edge := x*p.X + y*p.Y
		low, high := Range(edge, edge, x*r.X+y*r.Y, reach.X*math.Abs(x)+reach.Y*math.Abs(y))
		sum, difference := offset*(x+y), offset*(x-y)
		if sum < low || sum > high {
			octants &= left | below
		}
		if -sum < low || -sum > high {
			octants &^= left & below
		}
		if difference < low || difference > high {
			octants &= left | ^below
		}
		if -difference < low || -difference > high {
			octants &= ^left | below
		}
		p, q, r = q, r, p
	}
	return octants
}

// Range returns the range of three numbers, widened by a margin.
func Range(p, q, r, margin float64) (low, high float64) {
	if p > q {
		p, q = q, p
	}
	if r < p {
		p = r
	} else if r > q {
		q = r
	}
	return p - margin, q + margin
}
