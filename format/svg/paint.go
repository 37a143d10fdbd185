package svg

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
)

// painter walks a document and gathers what each shape covers. It keeps the first error.
type painter struct {
	*document
	ctx     context.Context
	options Options
	regions []planar.Region
	err     error
	// open lists the elements that are being painted. visits and points count work against the limits.
	open           []*element
	visits, points int
	// chosen holds the elements that the options ask for. It is nil if they ask for all.
	chosen map[*element]bool
}

// canvas is what an element inherits.
type canvas struct {
	place                                         geom.Transform
	viewport                                      geom.Vec2
	fill, fillRule, stroke, cap, join, visibility string
	strokeWidth, mitreLimit                       float64
	// chosen tells that the element is, or is within, one that the options ask for.
	chosen bool
}

func (p *painter) fail(e *element, format string, args ...any) {
	if p.err == nil {
		p.err = p.file.ErrorAt(e.offset, format, args...)
	}
}

func (p *painter) check(e *element, attribute string, err error) {
	if err != nil {
		p.fail(e, "in %q of <%s>: %w", attribute, e.name, err)
	}
}

func (p *painter) inherit(e *element, c canvas) canvas {
	if p.options.OpenSCAD {
		c.cap, c.join, c.strokeWidth = "square", "", 1
	}
	take := func(field *string, name string) {
		if value := e.attributes[name]; value != "" && value != "inherit" {
			*field = value
		}
	}
	take(&c.fill, "fill")
	take(&c.fillRule, "fill-rule")
	take(&c.stroke, "stroke")
	take(&c.cap, "stroke-linecap")
	take(&c.join, "stroke-linejoin")
	take(&c.visibility, "visibility")
	c.strokeWidth = p.length(e, "stroke-width", c.strokeWidth, c.viewport.Len()/math.Sqrt2)
	c.mitreLimit = p.length(e, "stroke-miterlimit", c.mitreLimit, 0)
	s := scanner{rest: e.attributes["transform"]}
	c.place = s.transform().Then(c.place)
	p.check(e, "transform", s.err)
	return c
}

func (p *painter) paint(e *element, c canvas) {
	limits := p.file.Limits()
	p.visits++
	switch {
	case p.visits > limits.Nodes/10:
		p.fail(e, "%w", input.Exceeded("ten times the number of elements, with every use counted,", "nodes", limits.Nodes))
	case len(p.open) >= limits.Nesting:
		p.fail(e, "%w", input.Exceeded("the depth of elements", "nesting", limits.Nesting))
	case p.err == nil:
		p.err = p.ctx.Err()
	}
	// What is chosen may lie within something hidden, or be used from anywhere.
	c.chosen = p.chosen[e] || (c.chosen || p.chosen == nil) && e.attributes["display"] != "none"
	if p.err != nil || !c.chosen && p.chosen == nil {
		return
	}
	p.open = append(p.open, e)
	switch e.name {
	case "svg", "g", "a", "switch":
		c = p.inherit(e, c)
		if e.name == "svg" && e != p.root {
			c = p.enterViewport(e, e, p.moved(e, c))
		}
		p.paintChildren(e, c)
	case "use":
		p.use(e, p.moved(e, p.inherit(e, c)))
	case "path", "rect", "circle", "ellipse", "line", "polyline", "polygon":
		if c.chosen {
			p.shape(e, p.inherit(e, c))
		}
	case "text", "image":
		if c.chosen {
			p.file.Warnf(0, 0, "<%s> is left out; convert it to paths", e.name)
		}
	}
	p.open = p.open[:len(p.open)-1]
}

func (p *painter) paintChildren(e *element, c canvas) {
	for _, child := range e.children {
		p.paint(child, c)
	}
}

func (p *painter) moved(e *element, c canvas) canvas {
	c.place = geom.Translate(p.pair(e, "x", "y", geom.Vec2{}, c.viewport).WithZ(0)).Then(c.place)
	return c
}

// enterViewport fits the view box of an inner <svg> or a <symbol> to the width and height of sizer.
func (p *painter) enterViewport(e, sizer *element, c canvas) canvas {
	c.viewport = p.pair(sizer, "width", "height", p.pair(e, "width", "height", c.viewport, c.viewport), c.viewport)
	if origin, size, ok := p.viewBox(e); ok {
		c.place, c.viewport = fit(e, origin, size, c.viewport).Then(c.place), size
	}
	return c
}

func (p *painter) use(e *element, c canvas) {
	id, local := strings.CutPrefix(e.attributes["href"], "#")
	switch target := p.byID[id]; {
	case !local || target == nil:
		p.file.Warnf(0, 0, "a <use> is left out, because %s is not in the file", input.Quote(e.attributes["href"]))
	case slices.Contains(p.open, target):
		p.fail(e, "the element %s uses itself", input.Quote(id))
	case target.name == "symbol":
		p.open = append(p.open, target)
		c.chosen = c.chosen || p.chosen[target]
		p.paintChildren(target, p.enterViewport(target, e, p.inherit(target, c)))
		p.open = p.open[:len(p.open)-1]
	default:
		p.paint(target, c)
	}
}

// trace draws the outlines of a shape.
func (p *painter) trace(e *element, pen *pen, viewport geom.Vec2) {
	pair := func(x, y string) geom.Vec2 { return p.pair(e, x, y, geom.Vec2{}, viewport) }
	radii := func() geom.Vec2 {
		given := pair("rx", "ry")
		return p.pair(e, "rx", "ry", geom.V2(given.Y, given.X), viewport)
	}
	switch e.name {
	case "path":
		s := scanner{rest: e.attributes["d"]}
		pen.path(&s)
		p.check(e, "d", s.err)
	case "rect":
		if size := pair("width", "height"); size.X > 0 && size.Y > 0 {
			pen.rectangle(pair("x", "y"), size, radii())
		}
	case "circle":
		if r := p.length(e, "r", 0, viewport.Len()/math.Sqrt2); r > 0 {
			pen.ellipse(pair("cx", "cy"), geom.V2(r, r))
		}
	case "ellipse":
		if r := radii(); r.X > 0 && r.Y > 0 {
			pen.ellipse(pair("cx", "cy"), r)
		}
	case "line":
		pen.move(pair("x1", "y1"))
		pen.line(pair("x2", "y2"))
	default:
		s := scanner{rest: e.attributes["points"]}
		for step := pen.move; s.more(); step = pen.line {
			step(s.point())
		}
		p.check(e, "points", s.err)
		if e.name == "polygon" {
			pen.close()
		}
	}
}

func (p *painter) shape(e *element, c canvas) {
	if c.visibility == "hidden" || c.visibility == "collapse" {
		return
	}
	most := p.file.Limits().Triangles / 10
	pen := pen{room: most - p.points, curveSegments: p.options.CurveSegments, segments: func(radius float64) int {
		if p.options.Segments == nil {
			return 0
		}
		return min(1<<16, p.options.Segments(radius*max(c.place.Column(0).Len(), c.place.Column(1).Len())))
	}}
	p.trace(e, &pen, c.viewport)
	s := stroker{radius: c.strokeWidth / 2, cap: c.cap, join: c.join, mitreLimit: c.mitreLimit, segments: max(40, pen.segments(c.strokeWidth/2))}
	rule := planar.NonZero
	if c.fillRule == "evenodd" || p.options.OpenSCAD {
		rule = planar.EvenOdd
	}
	if p.options.OpenSCAD {
		s.radius, s.mitreLimit, s.chamfer, s.segments = cmp.Or(s.radius, 0.5), 2, true, max(s.segments, 256)
	}
	var filled [][]geom.Vec2
	for _, o := range pen.outlines {
		fill, stroke := c.fill != "none", c.stroke != "" && c.stroke != "none"
		if p.options.OpenSCAD {
			fill = o.closed || e.name == "path" && o.points[len(o.points)-1].Sub(o.points[0]).Len() < 0.1
			stroke = !fill
		}
		if fill {
			filled = append(filled, o.points)
		}
		if stroke && s.radius > 0 && pen.room >= 0 {
			before := len(s.loops)
			s.stroke(o)
			for _, loop := range s.loops[before:] {
				pen.room -= len(loop)
			}
		}
	}
	p.points = most - pen.room
	if pen.room < 0 {
		p.fail(e, "%w", input.Exceeded("ten times the number of points", "triangles", p.file.Limits().Triangles))
	}
	p.add(e, c, rule, filled)
	p.add(e, c, planar.Positive, s.loops)
}

func (p *painter) add(e *element, c canvas, rule planar.FillRule, loops [][]geom.Vec2) {
	if len(loops) == 0 || p.err != nil {
		return
	}
	region, err := planar.Fill(p.ctx, rule, loops...)
	if err != nil {
		p.fail(e, "%w", err)
	}
	p.regions = append(p.regions, region.Transform(c.place))
}
