package dxf

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// Options selects and places what is taken from a drawing.
type Options struct {
	// Layer, if not empty, is the only layer that is read.
	Layer string
	// Origin is subtracted from every point, which is then multiplied by Scale, unless that is 0.
	Origin geom.Vec2
	Scale  float64
	// Segments gives the number of facets for a whole circle of a radius, after scaling. The default is 64.
	Segments func(radius float64) int
	// OpenSCAD reads as OpenSCAD 2021.01 does: points are rounded to 1/1024, the bulges of polylines
	// are drawn straight, and splines and old-style polylines are left out.
	OpenSCAD bool
}

func (o Options) selects(e *entity) bool { return o.Layer == "" || e.layer == o.Layer }

func (o Options) place(p geom.Vec2) geom.Vec2 { return p.Sub(o.Origin).Scale(cmp.Or(o.Scale, 1)) }

// Region returns what the drawing's outlines enclose. Ends that are within a hundred-thousandth of
// the drawing's size are joined, and an outline that stays open is closed with a straight line.
func (d *Drawing) Region(ctx context.Context, options Options) (planar.Region, error) {
	t := tracer{Drawing: d, ctx: ctx, options: options}
	for _, e := range d.entities {
		if options.selects(e) && e.number(67, 0) == 0 { // not on a paper layout
			t.trace(e, geom.Identity())
		}
	}
	if t.err != nil {
		return planar.Region{}, t.err
	}
	size := geom.RectOf(slices.Concat(t.strokes...)...).Size()
	// Ends meet if they differ only in the last digit of a drawing that is written with five or six.
	const gap = 10 * tolerance.Typed
	reach := gap * max(size.X, size.Y)
	if options.OpenSCAD {
		reach = 1.5 * grid
	}
	loops, open := join(t.strokes, reach)
	if len(open) > 0 && !options.OpenSCAD {
		d.file.Warnf(0, 0, "outlines that are open were closed with a straight line (%d, one of them at %v)", len(open), open[0])
	}
	region, err := planar.Fill(ctx, planar.EvenOdd, loops...)
	return region, d.file.Wrap(err)
}

// junction is a place where strokes end. End 2i is the start of stroke i, and end 2i+1 its finish.
type junction struct {
	at   geom.Vec2
	ends []int
}

// junctions groups the ends of the strokes, and returns the junction of each.
func junctions(strokes [][]geom.Vec2, reach float64) []*junction {
	cells := map[geom.Vec2][]*junction{}
	of := make([]*junction, 2*len(strokes))
	for end := range of {
		p := strokes[end/2][end%2*(len(strokes[end/2])-1)]
		cell, least := geom.V2(math.Floor(p.X/reach), math.Floor(p.Y/reach)), reach
		for k := range 9 {
			for _, j := range cells[cell.Add(geom.V2(float64(k%3-1), float64(k/3-1)))] {
				if distance := j.at.Sub(p).Len(); distance <= least {
					of[end], least = j, distance
				}
			}
		}
		if of[end] == nil {
			of[end] = &junction{at: p}
			cells[cell] = append(cells[cell], of[end])
		}
		of[end].ends = append(of[end].ends, end)
	}
	return of
}

// join chains strokes into loops, and also returns where the chains start that do not close.
func join(strokes [][]geom.Vec2, reach float64) (loops [][]geom.Vec2, open []geom.Vec2) {
	of, used := junctions(strokes, reach), make([]bool, len(strokes))
	follow := func(start *junction) {
		at, loop := start, []geom.Vec2{start.at}
		for len(at.ends) > 0 {
			end := at.ends[0]
			at.ends = at.ends[1:]
			if used[end/2] {
				continue
			}
			stroke, n := strokes[end/2], len(loop)
			loop = append(loop, stroke[1:len(stroke)-1]...)
			if end%2 == 1 {
				slices.Reverse(loop[n:])
			}
			at, used[end/2] = of[end^1], true
			loop = append(loop, at.at)
		}
		if len(loop) > 2 {
			loops = append(loops, loop)
			if at != start {
				open = append(open, start.at)
			}
		}
	}
	// Loose ends go first, so that an open chain is followed in one piece.
	for _, j := range slices.DeleteFunc(slices.Clone(of), func(j *junction) bool { return len(j.ends) != 1 }) {
		follow(j)
	}
	for _, j := range of {
		follow(j)
	}
	return loops, open
}
