package eval

import (
	"math"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// integer returns the 64 bits that the bit operators see in a number: its whole part, as far as that fits.
func integer(x float64) int64 {
	switch {
	case math.IsNaN(x):
		return 0
	case x >= 0x1p63:
		return math.MaxInt64
	}
	return int64(max(x, -0x1p63))
}

// bitwise compiles &, |, << or >>.
func (m *machine) bitwise(e *syntax.Binary, x, y expr) expr {
	return func(f *frame) value.Value {
		a, b := x(f), y(f)
		switch p, q := integer(a.Float()), integer(b.Float()); {
		case !a.IsNumber() || !b.IsNumber():
		case e.Op == "&":
			return value.Number(float64(p & q))
		case e.Op == "|":
			return value.Number(float64(p | q))
		case q < 0 || q >= 64:
		case e.Op == "<<":
			return value.Number(float64(p << q))
		default:
			return value.Number(float64(p >> q))
		}
		return m.defined(e, a, b, value.Undef())
	}
}
