package svg

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// scanner reads the numbers in an attribute. After a fault it keeps the error and is at its end.
type scanner struct {
	rest string
	err  error
}

func (s *scanner) fail(expected string) {
	if s.err == nil && s.rest == "" {
		s.err = fmt.Errorf("expected %s at the end", expected)
	} else if s.err == nil {
		s.err = fmt.Errorf("expected %s at %s", expected, input.Quote(s.rest))
	}
	s.rest = ""
}

// more skips separators and reports whether anything is left.
func (s *scanner) more() bool {
	s.rest = strings.TrimLeft(s.rest, ", \t\r\n")
	return s.rest != ""
}

func (s *scanner) atNumber() bool {
	return s.more() && strings.IndexByte("0123456789+-.", s.rest[0]) >= 0
}

func (s *scanner) number() float64 {
	s.more()
	end := 0
	skip := func(set string) bool {
		found := end < len(s.rest) && strings.IndexByte(set, s.rest[end]) >= 0
		if found {
			end++
		}
		return found
	}
	digits := func() bool {
		start := end
		for end < len(s.rest) && s.rest[end] >= '0' && s.rest[end] <= '9' {
			end++
		}
		return end > start
	}
	skip("+-")
	digits()
	if skip(".") {
		digits()
	}
	if mantissa := end; skip("eE") {
		skip("+-")
		if !digits() {
			end = mantissa // the start of a unit
		}
	}
	x, err := strconv.ParseFloat(s.rest[:end], 64)
	if err != nil || math.Abs(x) > 1e30 {
		s.fail("a number of at most 1e30")
		return 0
	}
	s.rest = s.rest[end:]
	return x
}

func (s *scanner) point() geom.Vec2 { return geom.V2(s.number(), s.number()) }

// flag reads 0 or 1, which need nothing to part them from what follows.
func (s *scanner) flag() bool {
	if !s.more() || s.rest[0] != '0' && s.rest[0] != '1' {
		s.fail("0 or 1")
		return false
	}
	set := s.rest[0] == '1'
	s.rest = s.rest[1:]
	return set
}

// transform reads a list of transforms, of which the last is applied first.
func (s *scanner) transform() geom.Transform {
	all := geom.Identity()
	for s.more() && s.rest != "none" {
		start := s.rest
		name, rest, _ := strings.Cut(s.rest, "(")
		var x []float64
		for s.rest = rest; s.atNumber(); {
			x = append(x, s.number())
		}
		step, known := namedTransform(strings.TrimSpace(name), x)
		if !known || !strings.HasPrefix(s.rest, ")") {
			s.rest = start
			s.fail("matrix, translate, scale, rotate, skewX or skewY with its numbers in brackets")
			break
		}
		all, s.rest = step.Then(all), s.rest[1:]
	}
	return all
}

func namedTransform(name string, x []float64) (geom.Transform, bool) {
	t := geom.Identity()
	switch n := len(x); {
	case name == "matrix" && n == 6:
		t[0], t[1] = [4]float64{x[0], x[2], 0, x[4]}, [4]float64{x[1], x[3], 0, x[5]}
	case name == "translate" && (n == 1 || n == 2):
		t = geom.Translate(geom.V(x[0], append(x, 0)[1], 0))
	case name == "scale" && (n == 1 || n == 2):
		t = geom.Scale(geom.V(x[0], x[n-1], 1))
	case name == "rotate" && (n == 1 || n == 3):
		x = append(x, 0, 0)
		center := geom.V(x[1], x[2], 0)
		t = geom.Translate(center.Neg()).Then(geom.Rotate(geom.V(0, 0, 1), x[0])).Then(geom.Translate(center))
	case name == "skewX" && n == 1:
		t[0][1] = math.Tan(x[0] * math.Pi / 180)
	case name == "skewY" && n == 1:
		t[1][0] = math.Tan(x[0] * math.Pi / 180)
	default:
		return t, false
	}
	return t, true
}
