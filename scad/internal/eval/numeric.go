package eval

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/scad/internal/value"
)

var numericFunctions = map[string]func(float64) float64{
	"abs": math.Abs, "ceil": math.Ceil, "floor": math.Floor, "round": math.Round,
	"sqrt": math.Sqrt, "exp": math.Exp, "ln": math.Log, "sign": sign,
	"sin": sinDegrees, "cos": cosDegrees, "tan": tanDegrees,
	"asin": inverse(math.Asin, sinDegrees), "acos": inverse(math.Acos, cosDegrees), "atan": inverse(math.Atan, tanDegrees),
}

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

func sinDegrees(angle float64) float64 {
	sin, cos := geom.SinCos(angle)
	if sin == 0 {
		return math.Copysign(0, cos) // as in OpenSCAD, where atan2 shows the sign of a zero
	}
	return sin
}

func cosDegrees(angle float64) float64 {
	sin, cos := geom.SinCos(angle)
	if cos == 0 {
		return math.Copysign(0, sin)
	}
	return cos
}

func tanDegrees(angle float64) float64 {
	sin, cos := geom.SinCos(angle)
	if math.Abs(sin) == 0.5 {
		return math.Copysign(math.Sqrt(3)/3, sin*cos)
	}
	return sin / cos
}

// inverse returns an inverse function in degrees that gives a whole angle where one fits exactly.
func inverse(radians, forward func(float64) float64) func(float64) float64 {
	return func(x float64) float64 {
		angle := radians(x) * (180 / math.Pi)
		if whole := math.Round(angle); math.Abs(whole-angle) < tolerance.Negligible && forward(whole) == x {
			return whole
		}
		return angle
	}
}

// openSCADWholeAngle is how near, in degrees, OpenSCAD's atan2 must come to a whole angle to give that.
const openSCADWholeAngle = 3e-14

func atan2Degrees(y, x float64) float64 {
	angle := math.Atan2(y, x) * (180 / math.Pi)
	if whole := math.Round(angle); whole != 0 && math.Abs(whole-angle) < openSCADWholeAngle {
		return whole
	}
	return angle
}

func ofTwoNumbers(function func(x, y float64) float64) builtinFunction {
	return func(m *machine, s *site, args []value.Value) value.Value {
		if len(args) != 2 || !value.AllNumbers(args) {
			return m.misused(s, "two numbers", args...)
		}
		return value.Number(function(args[0].Float(), args[1].Float()))
	}
}

func logarithm(m *machine, s *site, args []value.Value) value.Value {
	if len(args) == 0 || len(args) > 2 || !value.AllNumbers(args) {
		return m.misused(s, "a number, or a base and a number", args...)
	}
	base := 10.0
	if len(args) == 2 {
		base = args[0].Float()
	}
	return value.Number(math.Log(args[len(args)-1].Float()) / math.Log(base))
}

// extreme returns max for the direction 1 and min for -1.
func extreme(direction int) builtinFunction {
	return func(m *machine, s *site, args []value.Value) value.Value {
		items := args
		if len(args) == 1 && args[0].IsList() {
			items = args[0].Items()
		} else if !value.AllNumbers(args) {
			items = nil
		}
		if len(items) == 0 {
			return m.misused(s, "numbers, or one list of them", args...)
		}
		m.Charge(len(items))
		best := items[0]
		for _, item := range items[1:] {
			if order, _ := m.Compare(item, best); order*direction > 0 {
				best = item
			}
		}
		return best
	}
}

func norm(m *machine, s *site, args []value.Value) value.Value {
	if len(args) != 1 || !args[0].IsList() || !value.AllNumbers(args[0].Items()) {
		return m.misused(s, "one list of numbers", args...)
	}
	sum := 0.0
	for _, item := range args[0].Items() {
		sum += float64(item.Float() * item.Float())
	}
	return value.Number(math.Sqrt(sum))
}

func cross(m *machine, s *site, args []value.Value) value.Value {
	var a, b [3]float64
	minor := func(i, j int) float64 { return float64(a[i]*b[j]) - float64(a[j]*b[i]) }
	switch {
	case len(args) != 2:
	case args[0].Floats(a[:2]) && args[1].Floats(b[:2]):
		return value.Number(minor(0, 1))
	case args[0].Floats(a[:]) && args[1].Floats(b[:]) && geom.VecFrom(a).IsFinite() && geom.VecFrom(b).IsFinite():
		return m.Own(value.Numbers(minor(1, 2), minor(2, 0), minor(0, 1)))
	}
	return m.misused(s, "two finite vectors of two or of three numbers", args...)
}
