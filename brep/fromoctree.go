package brep

import (
	"context"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/planar"
)

// FromOctree returns the boundary of a region's solid voxels, exactly. Neighbouring squares with the
// same plane and material become one face, with vertices only where some face has a corner. Voxels
// that share just an edge or a corner are not joined there.
func FromOctree(ctx context.Context, r *octree.Region) (*Solid, error) {
	const bytesPerNode = 200 // at the peak, for a curved surface, where few squares merge
	if err := memory.Check(fmt.Sprintf("the boundary of an octree of depth %d", r.Grid().Depth), bytesPerNode*float64(r.Stats().Nodes)); err != nil {
		return nil, err
	}
	sheets := sheetsOf(r)
	if err := parallel.For(ctx, len(sheets), func(_, i int) error { sheets[i].mergeCorners(); return nil }); err != nil {
		return nil, err
	}
	vertices, err := newLattice(ctx, sheets)
	if err != nil {
		return nil, err
	}
	triangles := make([][][3]uint32, len(sheets))
	if err := parallel.For(ctx, len(sheets), func(_, i int) error { triangles[i] = sheets[i].triangulate(vertices); return nil }); err != nil {
		return nil, err
	}

	s := newSolid(&geom.Mesh{Vertices: make([]geom.Vec3, len(vertices.lines[0])), Triangles: slices.Concat(triangles...)}, false)
	m := s.stored()
	for i, key := range vertices.lines[0] {
		p := key.point(0)
		m.Vertices[i] = r.Grid().Box(octree.Cell{X: p[0], Y: p[1], Z: p[2]}).Min
	}
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return s.material != nil }) {
		m.Materials = make([]*material.Material, 0, len(m.Triangles))
		for i, sheet := range sheets {
			for range triangles[i] {
				m.Materials = append(m.Materials, sheet.material)
			}
		}
	}
	halfedge.Separate(m, halfedge.Pair(m.Triangles, len(m.Vertices)), 0)
	return s, ctx.Err()
}

// A sheet is the squares that lie in one plane, face one way and have one material. In the plane, u
// and v run along the two axes that follow the normal's.
type sheet struct {
	sheetKey
	corners []sheetCorner
}

type sheetKey struct {
	axis, height int
	up           bool
	material     *material.Material
}

// A sheetCorner is v, u and a sign, from the high bits down. A square has + at its first and last corner
// and - at the other two, so wherever squares join, the corners cancel. Summing what is left along a
// line gives +1 on edges with the sheet on their upper side, and -1 on those with it on their lower.
type sheetCorner uint64

const (
	latticeBits = octree.MaxDepth + 1
	latticeMask = 1<<latticeBits - 1
)

func cornerAt(u, v int, plus sheetCorner) sheetCorner {
	return (sheetCorner(v)<<latticeBits|sheetCorner(u))<<1 | plus
}

func (c sheetCorner) u() int    { return int(c >> 1 & latticeMask) }
func (c sheetCorner) v() int    { return int(c >> (1 + latticeBits)) }
func (c sheetCorner) sign() int { return int(c&1)*2 - 1 }

func sheetsOf(r *octree.Region) (sheets []*sheet) {
	byKey := map[sheetKey]*sheet{}
	for square := range r.Squares() {
		p, size := [3]int{square.Cell.X, square.Cell.Y, square.Cell.Z}, square.Cell.Size
		key := sheetKey{square.Axis, p[square.Axis], square.Up, square.Material}
		s := byKey[key]
		if s == nil {
			s = &sheet{sheetKey: key}
			byKey[key], sheets = s, append(sheets, s)
		}
		u, v := p[(key.axis+1)%3], p[(key.axis+2)%3]
		s.corners = append(s.corners, cornerAt(u, v, 1), cornerAt(u+size, v, 0), cornerAt(u, v+size, 0), cornerAt(u+size, v+size, 1))
	}
	return sheets
}

// mergeCorners sorts the corners and drops those that cancel.
func (s *sheet) mergeCorners() {
	slices.Sort(s.corners)
	kept := s.corners[:0]
	for _, c := range s.corners {
		if last := len(kept) - 1; last >= 0 && kept[last] == c^1 {
			kept = kept[:last]
		} else {
			kept = append(kept, c)
		}
	}
	s.corners = slices.Clone(kept)
}

func (s *sheet) point(u, v int) (p [3]int) {
	p[s.axis], p[(s.axis+1)%3], p[(s.axis+2)%3] = s.height, u, v
	return p
}

// A latticeKey is a point packed so that sorting orders the points of each line along some axis.
type latticeKey uint64

func keyAlong(axis int, p [3]int) latticeKey {
	return (latticeKey(p[(axis+2)%3])<<latticeBits|latticeKey(p[(axis+1)%3]))<<latticeBits | latticeKey(p[axis])
}

func (k latticeKey) point(axis int) (p [3]int) {
	p[axis], p[(axis+1)%3], p[(axis+2)%3] = int(k&latticeMask), int(k>>latticeBits&latticeMask), int(k>>(2*latticeBits))
	return p
}

// lattice is the corners of all sheets, in order along the lines of each axis. A vertex's number is
// its place in the first list.
type lattice struct{ lines [3][]latticeKey }

func newLattice(ctx context.Context, sheets []*sheet) (*lattice, error) {
	var keys []latticeKey
	for _, s := range sheets {
		for _, c := range s.corners {
			keys = append(keys, keyAlong(0, s.point(c.u(), c.v())))
		}
	}
	slices.Sort(keys)
	l := &lattice{lines: [3][]latticeKey{slices.Clone(slices.Compact(keys))}}
	return l, parallel.For(ctx, 2, func(_, i int) error {
		axis, line := i+1, make([]latticeKey, len(l.lines[0]))
		for k, key := range l.lines[0] {
			line[k] = keyAlong(axis, key.point(0))
		}
		slices.Sort(line)
		l.lines[axis] = line
		return nil
	})
}

// between returns the vertices from one point up to another along an axis, both included.
func (l *lattice) between(axis int, from, to [3]int) []latticeKey {
	first, _ := slices.BinarySearch(l.lines[axis], keyAlong(axis, from))
	line, count := l.lines[axis][first:], 1
	for last := keyAlong(axis, to); line[count-1] != last; {
		count++
	}
	return line[:count]
}

// sheetOutline is the edges of a sheet, with the sheet on their left.
type sheetOutline struct {
	points  []geom.Vec2
	numbers map[sheetCorner]uint32
	// leaving holds the ends of the edges that leave each point: two where the sheet touches itself.
	leaving [][2]int32
}

func (o *sheetOutline) number(u, v int) uint32 {
	number, ok := o.numbers[cornerAt(u, v, 0)]
	if !ok {
		number = uint32(len(o.points))
		o.numbers[cornerAt(u, v, 0)] = number
		o.points, o.leaving = append(o.points, geom.V2(float64(u), float64(v))), append(o.leaving, [2]int32{-1, -1})
	}
	return number
}

// outline finds the edges, and splits each at the corners of other sheets so that no crack opens.
func (s *sheet) outline(vertices *lattice) *sheetOutline {
	o := &sheetOutline{numbers: make(map[sheetCorner]uint32, len(s.corners))}
	uAxis, vAxis := (s.axis+1)%3, (s.axis+2)%3
	columns := make([]sheetCorner, len(s.corners))
	for i, c := range s.corners {
		columns[i] = cornerAt(c.v(), c.u(), c&1)
	}
	slices.Sort(columns)
	for pass, corners := range [2][]sheetCorner{s.corners, columns} {
		axis, sum := [2]int{uAxis, vAxis}[pass], 0
		point := func(c sheetCorner) [3]int { return [2][3]int{s.point(c.u(), c.v()), s.point(c.v(), c.u())}[pass] }
		for i, c := range corners {
			sum += c.sign()
			if sum == 0 {
				continue
			}
			var previous uint32
			for k, key := range vertices.between(axis, point(c), point(corners[i+1])) {
				p := key.point(axis)
				from, to := previous, o.number(p[uAxis], p[vAxis])
				previous = to
				if (sum > 0) != (pass == 0) {
					from, to = to, from
				}
				if k > 0 {
					o.leaving[from] = [2]int32{int32(to), o.leaving[from][0]}
				}
			}
		}
	}
	return o
}

// loops uses up the edges. It turns left where it has a choice, and closes a loop as soon as it comes
// to a point again, so that loops may touch but none repeats a point.
func (o *sheetOutline) loops() (loops [][]uint32) {
	place := make([]int, len(o.points)) // in path, plus one
	var path []uint32
	for start := range o.points {
		for at, before := uint32(start), uint32(start); o.leaving[at][0] >= 0 || place[at] > 0; {
			if place[at] > 0 {
				loop := slices.Clone(path[place[at]-1:])
				loops, path = append(loops, loop), path[:place[at]-1]
				for _, p := range loop {
					place[p] = 0
				}
				continue
			}
			ends := &o.leaving[at]
			if ends[1] >= 0 && geom.Orient2D(o.points[before], o.points[at], o.points[ends[1]]) > 0 {
				ends[0], ends[1] = ends[1], ends[0]
			}
			path = append(path, at)
			place[at] = len(path)
			before, at, *ends = at, uint32(ends[0]), [2]int32{ends[1], -1}
		}
	}
	return loops
}

func (s *sheet) triangulate(vertices *lattice) [][3]uint32 {
	o := s.outline(vertices)
	s.corners = nil
	numbers := make([]uint32, len(o.points))
	for i, p := range o.points {
		number, _ := slices.BinarySearch(vertices.lines[0], keyAlong(0, s.point(int(p.X), int(p.Y))))
		numbers[i] = uint32(number)
	}
	triangles := planar.Triangulate(make([][3]uint32, 0, len(o.points)), o.points, o.loops()...)
	for i, t := range triangles {
		if !s.up {
			t[1], t[2] = t[2], t[1]
		}
		triangles[i] = [3]uint32{numbers[t[0]], numbers[t[1]], numbers[t[2]]}
	}
	return triangles
}
