package eval

import (
	"math"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

func (c *compiler) unary(e *syntax.Unary) expr {
	if e.Op == "!" {
		return truth(c.condition(e))
	}
	m, x, negates := c.machine, c.expr(e.X), e.Op == "-"
	return func(f *frame) value.Value {
		switch v := x(f); {
		case v.IsNumber() && negates:
			return value.Number(-v.Float())
		case v.IsNumber():
			return value.Number(float64(^integer(v.Float())))
		case v.IsList() && negates:
			return m.Negate(v)
		default:
			return m.warnf(e.Pos, "%s%s is undefined", e.Op, value.Brief(v))
		}
	}
}

func truth(test func(*frame) bool) expr {
	return func(f *frame) value.Value { return value.Bool(test(f)) }
}

// condition compiles an expression of which only the truth matters.
func (c *compiler) condition(e syntax.Expr) func(*frame) bool {
	c.nesting++
	defer func() { c.nesting-- }()
	m := c.machine
	if not, ok := e.(*syntax.Unary); ok && not.Op == "!" {
		x := c.condition(not.X)
		return func(f *frame) bool { return !x(f) }
	}
	if b, ok := e.(*syntax.Binary); ok {
		switch b.Op {
		case "&&":
			x, y := c.condition(b.X), c.condition(b.Y)
			return func(f *frame) bool { return x(f) && y(f) }
		case "||":
			x, y := c.condition(b.X), c.condition(b.Y)
			return func(f *frame) bool { return x(f) || y(f) }
		case "==", "!=":
			x, y, wanted := c.expr(b.X), c.expr(b.Y), b.Op == "=="
			return func(f *frame) bool {
				a, b := x(f), y(f)
				if a.IsNumber() && b.IsNumber() {
					return (a.Float() == b.Float()) == wanted
				}
				return m.Equal(a, b) == wanted
			}
		}
	}
	x := c.expr(e)
	return func(f *frame) bool { return x(f).IsTrue() }
}

// binary compiles an operator. Each has a closure of its own with the case of two numbers inline,
// because that is where most of a model's time goes.
func (c *compiler) binary(e *syntax.Binary) expr {
	switch e.Op {
	case "&&", "||", "==", "!=":
		return truth(c.condition(e))
	}
	m, x, y := c.machine, c.expr(e.X), c.expr(e.Y)
	switch e.Op {
	case "+":
		return func(f *frame) value.Value {
			a, b := x(f), y(f)
			if a.IsNumber() && b.IsNumber() {
				return value.Number(a.Float() + b.Float())
			}
			return m.defined(e, a, b, m.Add(a, b))
		}
	case "-":
		return func(f *frame) value.Value {
			a, b := x(f), y(f)
			if a.IsNumber() && b.IsNumber() {
				return value.Number(a.Float() - b.Float())
			}
			return m.defined(e, a, b, m.Subtract(a, b))
		}
	case "*":
		return func(f *frame) value.Value {
			a, b := x(f), y(f)
			if a.IsNumber() && b.IsNumber() {
				return value.Number(a.Float() * b.Float())
			}
			return m.defined(e, a, b, m.Multiply(a, b))
		}
	case "/":
		return func(f *frame) value.Value {
			a, b := x(f), y(f)
			if a.IsNumber() && b.IsNumber() {
				return value.Number(a.Float() / b.Float())
			}
			return m.defined(e, a, b, m.Divide(a, b))
		}
	case "&", "|", "<<", ">>":
		return m.bitwise(e, x, y)
	case "%", "^":
		operator := remainder
		if e.Op == "^" {
			operator = math.Pow
		}
		return func(f *frame) value.Value {
			a, b := x(f), y(f)
			if a.IsNumber() && b.IsNumber() {
				return value.Number(operator(a.Float(), b.Float()))
			}
			return m.defined(e, a, b, value.Undef())
		}
	}
	less, equal := e.Op[0] == '<', len(e.Op) == 2
	return func(f *frame) value.Value {
		a, b := x(f), y(f)
		p, q := a.Float(), b.Float()
		if !a.IsNumber() || !b.IsNumber() {
			order, ok := m.Compare(a, b)
			if !ok {
				return m.defined(e, a, b, value.Undef())
			}
			p, q = float64(order), 0
		}
		return value.Bool(less && p < q || !less && p > q || equal && p == q)
	}
}

// remainder is math.Mod with a short cut for indices.
func remainder(x, y float64) float64 {
	if x > 0 && x < math.MaxUint32 && y >= 1 && y < math.MaxUint32 {
		if i, j := uint32(x), uint32(y); float64(i) == x && float64(j) == y {
			return float64(i % j)
		}
	}
	return math.Mod(x, y)
}

// defined returns an operator's result, and warns if it is undef.
func (m *machine) defined(e *syntax.Binary, a, b, result value.Value) value.Value {
	if result.IsUndef() && m.warned[e.Pos] < warningsPerPlace {
		m.warnf(e.Pos, "%s %s %s is undefined", value.Brief(a), e.Op, value.Brief(b))
	}
	return result
}
