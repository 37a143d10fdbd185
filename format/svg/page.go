package svg

import (
	"strings"

	"github.com/hewn3d/hewn/geom"
)

// perInch gives the number of each unit in an inch.
var perInch = map[string]float64{"": 96, "px": 96, "pt": 72, "pc": 6, "in": 1, "cm": 2.54, "mm": 25.4, "q": 101.6, "em": 6, "ex": 12}

// measure parses the value of one of e's attributes as a number and a unit.
func (p *painter) measure(e *element, name, value string) (float64, string) {
	s := scanner{rest: value}
	x := s.number()
	unit := strings.ToLower(strings.TrimSpace(s.rest))
	if perInch[unit] == 0 && unit != "%" {
		s.fail("a unit such as mm")
		unit = ""
	}
	p.check(e, name, s.err)
	return x, unit
}

// length returns an attribute in user units. whole is what 100% means.
func (p *painter) length(e *element, name string, otherwise, whole float64) float64 {
	value := e.attributes[name]
	if value == "" || value == "auto" || value == "inherit" {
		return otherwise
	}
	x, unit := p.measure(e, name, value)
	if unit == "%" {
		return x / 100 * whole
	}
	return x * (96 / perInch[unit])
}

// pair returns two lengths, across and down the viewport.
func (p *painter) pair(e *element, x, y string, otherwise, viewport geom.Vec2) geom.Vec2 {
	return geom.V2(p.length(e, x, otherwise.X, viewport.X), p.length(e, y, otherwise.Y, viewport.Y))
}

func (p *painter) viewBox(e *element) (origin, size geom.Vec2, ok bool) {
	s := scanner{rest: e.attributes["viewBox"]}
	if !s.more() {
		return origin, size, false
	}
	origin, size = s.point(), s.point()
	p.check(e, "viewBox", s.err)
	return origin, size, size.X > 0 && size.Y > 0
}

// fit returns the transform from a view box to a viewport at the origin, as e's preserveAspectRatio asks.
func fit(e *element, origin, size, viewport geom.Vec2) geom.Transform {
	rule := e.attributes["preserveAspectRatio"]
	scale := geom.V2(viewport.X/size.X, viewport.Y/size.Y)
	switch {
	case strings.Contains(rule, "none"):
	case strings.Contains(rule, "slice"):
		scale = geom.V2(1, 1).Scale(max(scale.X, scale.Y))
	default:
		scale = geom.V2(1, 1).Scale(min(scale.X, scale.Y))
	}
	shift := func(axis string, spare float64) float64 {
		if strings.Contains(rule, axis+"Min") {
			return 0
		} else if strings.Contains(rule, axis+"Max") {
			return spare
		}
		return spare / 2
	}
	t := geom.Scale(scale.WithZ(1))
	t[0][3] = shift("x", viewport.X-size.X*scale.X) - origin.X*scale.X
	t[1][3] = shift("Y", viewport.Y-size.Y*scale.Y) - origin.Y*scale.Y
	return t
}

// pageSide returns the width or height of the page in millimetres. units is that of its view box.
func (p *painter) pageSide(name string, units float64) float64 {
	x, unit := units, ""
	if value := p.root.attributes[name]; value != "" && value != "auto" {
		x, unit = p.measure(p.root, name, value)
	}
	switch {
	case unit == "":
		return x * 25.4 / p.options.DPI
	case unit == "%" && p.options.PercentOfViewBox:
		return x / 100 * units * 25.4 / p.options.DPI
	case unit == "%" && p.options.OpenSCAD:
		return units
	case unit == "%":
		return units * 25.4 / p.options.DPI
	}
	return x * (25.4 / perInch[unit])
}

func (p *painter) paintPage() {
	origin, size, boxed := p.viewBox(p.root)
	page := geom.V2(p.pageSide("width", size.X), p.pageSide("height", size.Y))
	c := canvas{place: geom.Identity(), viewport: size, strokeWidth: 1, mitreLimit: 4}
	switch {
	case boxed && p.options.OpenSCAD:
		c.place = fit(p.root, geom.V2(origin.X, -origin.Y), size, page)
	case boxed:
		c.place = fit(p.root, origin, size, page)
	case p.options.OpenSCAD:
		c.viewport = page
	default:
		unit := 25.4 / p.options.DPI
		c.place, c.viewport = geom.Scale(geom.V(unit, unit, 1)), page.Scale(1/unit)
	}
	c.place = c.place.Then(geom.Scale(geom.V(1, -1, 1))).Then(geom.Translate(geom.V(0, page.Y, 0)))
	p.paint(p.root, c)
}
