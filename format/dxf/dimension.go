package dxf

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Dimension returns what the first dimension with the given text measures, or the first of all if
// name is empty: a length, a coordinate, or an angle in degrees. It reports whether there is one.
func (d *Drawing) Dimension(name string, options Options) (float64, bool) {
	for _, e := range d.entities {
		if e.kind != "DIMENSION" || !options.selects(e) || name != "" && e.text != name {
			continue
		}
		point := func(code int) geom.Vec2 { return options.place(e.point(code)) }
		angle := func(u, v geom.Vec2) float64 { return math.Atan2(math.Abs(u.Cross(v)), u.Dot(v)) * 180 / math.Pi }
		const linear, aligned, angular, diameter, radius, angularByPoints, ordinate, alongX = 0, 1, 2, 3, 4, 5, 6, 64
		switch e.flags() & 7 {
		case linear:
			sin, cos := geom.SinCos(e.number(50, 0))
			return math.Abs(point(14).Sub(point(13)).Dot(geom.V2(cos, sin))), true
		case aligned:
			return point(14).Sub(point(13)).Len(), true
		case angular:
			return angle(point(14).Sub(point(13)), point(10).Sub(point(15))), true
		case diameter, radius:
			return point(15).Sub(point(10)).Len(), true
		case angularByPoints:
			return angle(point(13).Sub(point(15)), point(14).Sub(point(15))), true
		case ordinate:
			if e.flags()&alongX != 0 {
				return point(13).X, true
			}
			return point(13).Y, true
		}
	}
	return 0, false
}

// Cross returns the point that a layer marks with two lines: where its first two lines cross, if
// need be beyond their ends. It reports whether there is one.
func (d *Drawing) Cross(options Options) (geom.Vec2, bool) {
	var starts, directions []geom.Vec2
	for _, e := range d.entities {
		if e.kind != "LINE" || !options.selects(e) {
			continue
		}
		starts, directions = append(starts, e.point(10)), append(directions, e.point(11).Sub(e.point(10)))
		if len(starts) == 2 {
			along := starts[1].Sub(starts[0]).Cross(directions[1]) / directions[0].Cross(directions[1])
			if p := options.place(starts[0].Add(directions[0].Scale(along))); p.IsFinite() {
				return p, true
			}
			break
		}
	}
	return geom.Vec2{}, false
}
