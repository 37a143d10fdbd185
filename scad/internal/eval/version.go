package eval

import (
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// What version() gives.
var (
	version2021 = [3]float64{2021, 1, 0}
	version2025 = [3]float64{2025, 7, 18}
)

// askVersion returns the version for a call that asks for it.
func (m *machine) askVersion(s *site) [3]float64 {
	m.dialect.Doubt()
	if !m.versionIsHarmless {
		m.dialect.Part(s.pos, "gives another version here")
	}
	return m.version
}

func versionList(m *machine, s *site, _ []value.Value) value.Value {
	parts := m.askVersion(s)
	return value.Numbers(parts[:]...)
}

func versionNumber(m *machine, s *site, args []value.Value) value.Value {
	var parts [3]float64
	if len(args) == 0 {
		parts = m.askVersion(s)
	} else if !args[0].Floats(parts[:]) && !args[0].Floats(parts[:2]) {
		return m.misused(s, "nothing, or a version as a list", args...)
	}
	return value.Number(parts[0]*10000 + parts[1]*100 + parts[2])
}

// isVersion tells whether e is the version or a part of it.
func (c *compiler) isVersion(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Member:
		return c.isVersion(e.X)
	case *syntax.Index:
		_, plain := constant(e.Index)
		return plain && c.isVersion(e.X)
	case *syntax.Apply:
		name, ok := e.Callee.(*syntax.Name)
		if !ok || len(e.Args) > 0 || name.Name != "version" && name.Name != "version_num" {
			return false
		}
		_, own := c.resolve(func(in *scope) *routine { return in.function(name.Name) })
		return !own
	}
	return false
}

// versionTest wraps the code of an operator that holds the version against a literal, which is how
// libraries ask for it. The versions part there only if the answer is another under 2025.
func (c *compiler) versionTest(e *syntax.Binary, test expr) expr {
	m := c.machine
	return func(f *frame) value.Value {
		outer := m.versionIsHarmless
		m.versionIsHarmless, m.version = true, version2025
		later := test(f)
		m.version = version2021
		answer := test(f)
		m.versionIsHarmless = outer
		if answer != later && !outer {
			m.dialect.Part(e.Pos, "answers this test of the version otherwise")
		}
		return answer
	}
}

// testsVersion tells whether e is for versionTest.
func (c *compiler) testsVersion(e *syntax.Binary) bool {
	isNumber := func(e syntax.Expr) bool {
		_, ok := e.(*syntax.Number)
		return ok
	}
	return !c.dialect.Is2025 && (isNumber(e.Y) && c.isVersion(e.X) || isNumber(e.X) && c.isVersion(e.Y))
}
