package eval

import (
	"slices"
	"strings"

	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// swizzle returns the indices that up to four letters of xyzw or of rgba stand for, or nil.
func swizzle(name string) (indices []int) {
	for _, letters := range []string{"xyzw", "rgba"} {
		if len(name) <= len(letters) && strings.Trim(name, letters) == "" {
			for _, letter := range name {
				indices = append(indices, strings.IndexRune(letters, letter))
			}
		}
	}
	return indices
}

func (c *compiler) member(e *syntax.Member) expr {
	m, x, indices := c.machine, c.expr(e.X), swizzle(e.Name)
	known := c.dialect.Is2025 || e.Name == "x" || e.Name == "y" || e.Name == "z"
	ofRange := value.Number(float64(slices.Index([]string{"begin", "step", "end"}, e.Name)))
	return func(f *frame) value.Value {
		v := x(f)
		switch items := v.Items(); {
		case known && len(indices) == 1 && indices[0] < len(items):
			return items[indices[0]]
		case v.Kind() == value.KindRange:
			return value.Index(v, ofRange)
		case v.Kind() == value.KindObject:
			member, _ := v.Object().Get(e.Name)
			return member
		case !v.IsList() || indices == nil || len(indices) == 1 && indices[0] >= len(items):
		case known:
			picked := m.Make(len(indices))
			for k, i := range indices {
				picked[k] = value.Index(v, value.Number(float64(i)))
			}
			return value.List(picked)
		default:
			m.dialect.Lack(e.Pos, "swizzle ."+e.Name)
		}
		return value.Undef()
	}
}
