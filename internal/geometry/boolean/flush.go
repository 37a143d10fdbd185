package boolean

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	clipping "github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Slanted faces that are flush on paper are a few cells apart on the grid, so the exact result has a
// skin or a crack between them. Facets that lie so against each other form a flush set. Its faces
// are overlaid in one plane, where those that are back to back cancel.

// areFlush reports whether two triangles lie on each other within rounding. They must face the same
// way if way is +1, and opposite ways if it is -1.
func areFlush(t triangle, plane *exact.Plane, u triangle, way float64) bool {
	n := geom.VecFrom(plane.Normal())
	corners := [3]geom.Vec3{offset(t[0], u[0]), offset(t[0], u[1]), offset(t[0], u[2])}
	m := corners[1].Sub(corners[0]).Cross(corners[2].Sub(corners[0]))
	if way*n.Dot(m) <= 0 {
		return false
	}
	// Rounding tilts a triangle by its own share of the triangle's width.
	tilt := flushGap * (longestSide(t)/n.Len() + longestSide(u)/m.Len())
	n = n.Unit()
	if n.Cross(m.Unit()).Len() > min(tilt, tolerance.Sliver) {
		return false
	}
	var room [2][8]geom.Vec3
	overlap := corners[:]
	for k := range 3 {
		outward := offset(t[k], t[(k+1)%3]).Cross(n).Unit()
		wall := geom.Plane{Normal: outward, Offset: outward.Dot(offset(t[0], t[k]))}
		overlap = clipping.Clip(room[k%2][:0], overlap, wall, 0)
	}
	return len(overlap) > 0 && !slices.ContainsFunc(overlap, func(p geom.Vec3) bool { return math.Abs(n.Dot(p)) > flushGap })
}

// flushLimit returns the height over the plane of t, in its own measure, that no corner of a triangle
// which is flush with t can pass, however far away on the grid.
func flushLimit(t triangle) float64 {
	sides := offset(t[0], t[1]).MaxAbs() + offset(t[0], t[2]).MaxAbs()
	return flushGap * sides * (8 << exact.Bits)
}

func offset(from, to *exact.Vec) geom.Vec3 {
	return geom.V(to[0]-from[0], to[1]-from[1], to[2]-from[2])
}

func longestSide(t triangle) float64 {
	return max(offset(t[0], t[1]).Len(), offset(t[1], t[2]).Len(), offset(t[2], t[0]).Len())
}

// findFlushSets joins the coplanar groups of the facets in some pairs, and numbers the sets that result.
func (j *job) findFlushSets(pairs [][2]int32, groupOf []int32) {
	j.flushSetOf, j.flushSets = slices.Repeat([]int32{none}, j.groups.Len()), 0
	if len(pairs) == 0 {
		return
	}
	sets := container.NewSets(j.groups.Len())
	for _, pair := range pairs {
		sets.Join(groupOf[pair[0]], groupOf[pair[1]])
	}
	for _, pair := range pairs {
		root := sets.Find(groupOf[pair[0]])
		if j.flushSetOf[root] == none {
			j.flushSetOf[root] = int32(j.flushSets)
			j.flushSets++
		}
		j.flushSetOf[groupOf[pair[0]]], j.flushSetOf[groupOf[pair[1]]] = j.flushSetOf[root], j.flushSetOf[root]
	}
}

// outlinedFace is a face with its share of a batch's loops and corners.
type outlinedFace struct {
	face
	lengths []int32
	corners []exact.Vec
}

// each calls do with every face of the batch.
func (p *faceBatch) each(do func(outlinedFace)) {
	lengths, corners := p.loops, p.corners
	for _, f := range p.faces {
		count := int32(0)
		for _, n := range lengths[:f.loops] {
			count += n
		}
		do(outlinedFace{f, lengths[:f.loops], corners[:count]})
		lengths, corners = lengths[f.loops:], corners[count:]
	}
}

// mostTested is the number of corners up to which a face is tested for pinches. An overlay is quicker for more.
const mostTested = 64

func (f outlinedFace) mayBePinched() bool { return f.pinched || len(f.corners) > mostTested }

// isPinched reports whether a corner of a small face lies within rounding of an edge that does not end
// at it, as where the rim of a skin or a crack runs into the face.
func (f outlinedFace) isPinched() bool {
	if len(f.corners) <= 3 || len(f.corners) > mostTested {
		return false
	}
	start := 0
	for _, n := range f.lengths {
		end := start + int(n)
		for from, to := end-1, start; to < end; from, to = to, to+1 {
			a, b := &f.corners[from], &f.corners[to]
			along := geom.V2(b[f.x]-a[f.x], b[f.y]-a[f.y])
			reach := 2 * flushGap * (math.Abs(along.X) + math.Abs(along.Y))
			for i := range f.corners {
				p := geom.V2(f.corners[i][f.x]-a[f.x], f.corners[i][f.y]-a[f.y])
				if math.Abs(along.Cross(p)) <= reach && i != from && i != to && along.Dot(p) >= -reach && along.Dot(p.Sub(along)) <= reach {
					return true
				}
			}
		}
		start = end
	}
	return false
}

func (p *faceBatch) add(f outlinedFace) {
	p.faces = append(p.faces, f.face)
	p.loops = append(p.loops, f.lengths...)
	p.corners = append(p.corners, f.corners...)
}

// cancelFlushFaces returns the faces without skins and cracks, or nil if there can be none.
func (j *job) cancelFlushFaces(batches []faceBatch) ([]faceBatch, error) {
	j.grazing = j.flushSets > 0
	for i := range batches {
		j.grazing = j.grazing || slices.ContainsFunc(batches[i].faces, func(f face) bool { return f.thin || f.pinched })
	}
	if !j.grazing {
		return nil, nil
	}
	sets := make([][]outlinedFace, j.flushSets)
	result := make([]faceBatch, len(batches))
	for i := range batches {
		batches[i].each(func(f outlinedFace) {
			switch set := j.flushSetOf[f.group]; {
			case f.thin:
			case set != none:
				sets[set] = append(sets[set], f)
			case f.mayBePinched():
				sets = append(sets, []outlinedFace{f})
			default:
				result[i].add(f)
			}
		})
	}
	result = append(result, make([]faceBatch, len(sets))...)
	err := parallel.For(j.ctx, len(sets), func(_, i int) error {
		if out := &result[len(batches)+i]; !overlay(j.ctx, sets[i], out) {
			*out = faceBatch{}
			for _, f := range sets[i] {
				out.add(f)
			}
		}
		return nil
	})
	return result, err
}

// projection takes the corners of a flush set to the plane, and back.
type projection struct {
	x, y, axis int
	// heights holds the coordinate along the axis of each point in the plane.
	heights map[geom.Vec2]float64
}

// shift takes the grid so far from the origin that package polygon, whose resolution is relative,
// resolves flushGap all over it.
const shift = flushGap / polygon.Resolution

func (v *projection) flatten(f outlinedFace) (loops [][]geom.Vec2) {
	for _, n := range f.lengths {
		loop := make([]geom.Vec2, n)
		for i, p := range f.corners[:n] {
			loop[i] = geom.V2(p[v.x]+shift, p[v.y]+shift)
			v.heights[loop[i]] = p[v.axis]
		}
		loops, f.corners = append(loops, loop), f.corners[n:]
	}
	return loops
}

// interpolate gives a height to a new point on an edge.
func (v *projection) interpolate(at, from, to geom.Vec2) {
	if _, known := v.heights[at]; !known {
		v.heights[at] = v.heights[from] + (v.heights[to]-v.heights[from])*at.Sub(from).Len()/to.Sub(from).Len()
	}
}

// lift adds to out the face within some loops, each with the face on its left.
func (v *projection) lift(loops [][]geom.Vec2, l label, out *faceBatch) {
	f := face{x: uint8(v.x), y: uint8(v.y), loops: int32(len(loops)), material: l.material}
	if l.facing < 0 {
		f.x, f.y = f.y, f.x
	}
	for _, loop := range loops {
		if l.facing < 0 {
			slices.Reverse(loop)
		}
		for _, at := range loop {
			var p exact.Vec
			p[v.x], p[v.y], p[v.axis] = math.Round(at.X-shift), math.Round(at.Y-shift), math.Round(v.heights[at])
			out.corners = append(out.corners, p)
		}
		out.loops = append(out.loops, int32(len(loop)))
	}
	if len(loops) > 0 {
		out.faces = append(out.faces, f)
	}
}

// overlay adds to out what is left of the faces of a flush set. It reports false if they are to stay as they are.
func overlay(ctx context.Context, faces []outlinedFace, out *faceBatch) bool {
	if len(faces) == 0 || len(faces) == 1 && !faces[0].mayBePinched() {
		return false
	}
	v := projection{x: int(faces[0].x), y: int(faces[0].y), heights: map[geom.Vec2]float64{}}
	v.axis = 3 - v.x - v.y
	loops := make([][][]geom.Vec2, len(faces))
	rank := make([]int, len(faces))
	rects := make([]geom.Rect, len(faces))
	var labels []label
	var extents []geom.Rect
	for i, f := range faces {
		loops[i] = v.flatten(f)
		l := label{facing: facingOf(loops[i]), material: f.material}
		rank[i] = slices.Index(labels, l)
		if rank[i] == none {
			rank[i] = len(labels)
			labels = append(labels, l)
			extents = append(extents, geom.RectOf())
		}
		rects[i] = geom.RectOf(slices.Concat(loops[i]...)...)
		extents[rank[i]] = extents[rank[i]].Union(rects[i])
	}
	// A label shows where the sum of all layers faces its way, it has one of them, and no earlier label
	// that faces that way has. One winding number holds the three counts, as digits.
	const base = 1 << 10
	for k, l := range labels {
		g := polygon.Graph{Crossing: v.interpolate}
		for i := range faces {
			if !rects[i].Overlaps(extents[k]) {
				continue
			}
			weight := 1
			if rank[i] == k {
				weight += base
			} else if rank[i] < k && labels[rank[i]].facing == l.facing {
				weight += base * base
			}
			for _, loop := range loops[i] {
				g.AddLoop(loop, weight*int(l.facing))
			}
		}
		shown, err := g.Outline(ctx, func(winding int) bool {
			counts := (winding + base/2) / base
			return counts > 0 && counts < base && winding > counts*base
		})
		if err != nil {
			return false
		}
		v.lift(shown, l, out)
	}
	return true
}

// facingOf returns +1 if loops enclose their region counter-clockwise, and else -1.
func facingOf(loops [][]geom.Vec2) int8 {
	area := 0.0
	for _, loop := range loops {
		for i := 2; i < len(loop); i++ {
			area += loop[i-1].Sub(loop[0]).Cross(loop[i].Sub(loop[0]))
		}
	}
	if area > 0 {
		return 1
	}
	return -1
}
