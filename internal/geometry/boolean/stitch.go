package boolean

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// Distances in cells of the grid. They concern only rounded faces, whose place is already decided.
const (
	// shortEdge is the length up to which an edge becomes a point.
	shortEdge = 8
	// thinFace is the width up to which a face becomes a line. If such faces were kept, they would
	// cross each other once rounded, and multiply with every further boolean.
	thinFace = shortEdge
	// flushGap is the distance up to which faces lie on each other: the height of a thin face.
	flushGap = thinFace
	// nearLine is how far rounding and collapsing can take a corner from an edge that it lay on.
	nearLine = 4 * shortEdge
	// crack is the width up to which a gap is filled rather than taken for a self-intersection.
	crack = 8 * nearLine
	// widestCrack bounds what is filled by force: a millionth of the grid's reach.
	widestCrack = 1 << (exact.Bits - 20)
)

// stitching joins the faces to each other and to the untouched triangles. A face has only its own
// corners, so its edges are split at those of its neighbours (the T-junctions).
type stitching struct {
	// points are the distinct corners of facets and faces; cornerIndices gives those of the facets.
	points        []exact.Vec
	cornerIndices []uint32
	batches       []faceBatch
	// edges holds the edges of the faces, loop by loop, and from splittable on those of the rims.
	edges      [][2]uint32
	splittable int
	splits     []split
	// fillers are triangles that fill cracks.
	fillers [][3]uint32

	// open holds what is left of each edge that lacks a twin, and at lists those that end at each point.
	open  []openEdge
	at    map[uint32][]int32
	queue []uint32
}

// split is a point within an edge. Splits of an edge follow each other by rising order.
type split struct {
	edge, order int32
	point       uint32
}

type openEdge struct {
	ends   [2]uint32
	edge   int32
	closed bool
}

// stitch numbers the corners, collapses short edges, and finds the edges that lack a twin.
func (j *job) stitch(batches []faceBatch, keepThin bool) *stitching {
	s := &stitching{batches: batches, cornerIndices: make([]uint32, len(j.corners))}
	rims := 0
	for i := range batches {
		s.splittable += len(batches[i].corners)
	}
	for _, o := range j.operands {
		rims += len(o.kept.rim)
	}
	distinct := newPointSet(len(j.corners) + s.splittable)
	for i, c := range j.corners {
		s.cornerIndices[i] = distinct.add(&j.operands[c.operand].at[c.vertex])
	}
	s.edges = make([][2]uint32, 0, s.splittable+rims)
	for _, p := range batches {
		for _, n := range p.loops {
			first := distinct.add(&p.corners[0])
			from := first
			for i := range p.corners[1:n] {
				to := distinct.add(&p.corners[i+1])
				s.edges = append(s.edges, [2]uint32{from, to})
				from = to
			}
			s.edges = append(s.edges, [2]uint32{from, first})
			p.corners = p.corners[n:]
		}
	}
	for _, o := range j.operands {
		for _, k := range o.kept.rim {
			t := o.oriented(k)
			for i := range 3 {
				if from, to := o.corners[t[i]], o.corners[t[(i+1)%3]]; from != none && to != none {
					s.edges = append(s.edges, [2]uint32{s.cornerIndices[from], s.cornerIndices[to]})
				}
			}
		}
	}
	s.points = distinct.points
	if j.grazing {
		s.weld(s.neighbours())
	} else {
		s.weld(s.edges)
	}
	if !keepThin {
		s.dropThinFaces()
	}
	s.at = map[uint32][]int32{}
	for i, twin := range halfedge.Pair(s.edges, len(s.points)).Twins {
		if e := s.edges[i]; twin == halfedge.None && e[0] != e[1] {
			s.at[e[0]] = append(s.at[e[0]], int32(len(s.open)))
			s.at[e[1]] = append(s.at[e[1]], int32(len(s.open)))
			s.open = append(s.open, openEdge{ends: e, edge: int32(i)})
		}
	}
	return s
}

func (s *stitching) point(i uint32) geom.Vec3 { return geom.VecFrom([3]float64(s.points[i])) }

// neighbours returns pairs of points, among them all that are no more than shortEdge apart on any axis.
func (s *stitching) neighbours() (pairs [][2]uint32) {
	// Few points of a model share a height along so crooked a direction. Its parts add up to 1.
	direction := geom.V(1/math.Pi, 1/math.E, 1-1/math.Pi-1/math.E)
	type entry struct {
		height float64
		point  uint32
	}
	entries := make([]entry, len(s.points))
	for i := range uint32(len(entries)) {
		entries[i] = entry{direction.Dot(s.point(i)), i}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.height, b.height) })
	for i, e := range entries {
		for k := i + 1; k < len(entries) && entries[k].height-e.height <= shortEdge+1; k++ {
			pairs = append(pairs, [2]uint32{e.point, entries[k].point})
		}
	}
	return pairs
}

// weld joins those pairs of points that are no more than shortEdge apart. That never opens a closed surface.
func (s *stitching) weld(pairs [][2]uint32) {
	var sets container.Sets
	for _, e := range pairs {
		p, q := &s.points[e[0]], &s.points[e[1]]
		if math.Abs(p[0]-q[0]) <= shortEdge && math.Abs(p[1]-q[1]) <= shortEdge && math.Abs(p[2]-q[2]) <= shortEdge {
			if sets == nil {
				sets = container.NewSets(len(s.points))
			}
			sets.Join(int32(e[0]), int32(e[1]))
		}
	}
	if sets == nil {
		return
	}
	for i, e := range s.edges {
		s.edges[i] = [2]uint32{uint32(sets.Find(int32(e[0]))), uint32(sets.Find(int32(e[1])))}
	}
	for i, index := range s.cornerIndices {
		s.cornerIndices[i] = uint32(sets.Find(int32(index)))
	}
}

// dropThinFaces collapses their edges, which leaves their neighbours to be zipped together.
func (s *stitching) dropThinFaces() {
	edges := s.edges
	for _, p := range s.batches {
		for _, f := range p.faces {
			for _, n := range p.loops[:f.loops] {
				if f.thin {
					clear(edges[:n])
				}
				edges = edges[n:]
			}
			p.loops = p.loops[f.loops:]
		}
	}
}

// closeGaps zips up the open edges, and returns the points at which some are left. With force, for
// when no retry is left, it fills wider cracks too.
func (s *stitching) closeGaps(force bool) (gaps []exact.Vec) {
	s.zip(nearLine, false)
	s.zip(crack, true)
	for width := float64(crack); force && width < widestCrack; {
		width *= 16
		s.zip(width, true)
	}
	for _, e := range s.open {
		if !e.closed {
			gaps = append(gaps, s.points[e.ends[0]])
		}
	}
	slices.SortFunc(s.splits, func(a, b split) int { return cmp.Or(cmp.Compare(a.edge, b.edge), cmp.Compare(a.order, b.order)) })
	return gaps
}

// zip closes open edges from the points at which one doubles back along another. Along any line the
// exact edges cancel, so the outermost point of what is left is always such a point. The longer edge
// is split, or if fill is set, a triangle no higher than width is added.
func (s *stitching) zip(width float64, fill bool) {
	for _, e := range s.open {
		if !e.closed {
			s.queue = append(s.queue, e.ends[0])
		}
	}
	for len(s.queue) > 0 {
		v := s.queue[len(s.queue)-1]
		s.queue = s.queue[:len(s.queue)-1]
		s.zipAt(v, width, fill)
	}
}

// zipAt takes the best step that there is at point v, and queues the points that it concerns.
func (s *stitching) zipAt(v uint32, width float64, fill bool) {
	here := slices.DeleteFunc(s.at[v], func(i int32) bool {
		e := &s.open[i]
		return e.closed || e.ends[0] != v && e.ends[1] != v
	})
	s.at[v] = here
	// The longer of the two edges has v as its end number end.
	longer, shorter, end, least := int32(none), int32(none), 0, width
	for _, i := range here {
		for _, k := range here {
			if s.open[i].ends[0] != v || s.open[k].ends[1] != v {
				continue
			}
			long, short, side := i, k, 0
			p, q := s.point(s.open[i].ends[1]).Sub(s.point(v)), s.point(s.open[k].ends[0]).Sub(s.point(v))
			if q.Dot(q) > p.Dot(p) {
				long, short, side = k, i, 1
				p, q = q, p
			}
			height := p.Cross(q).Len() / max(p.Len(), p.Sub(q).Len())
			if p == q {
				height = -1
			} else if !fill && (p.Dot(q) <= 0 || int(s.open[long].edge) >= s.splittable) {
				continue
			}
			if height < least {
				longer, shorter, end, least = long, short, side, height
			}
		}
	}
	if longer == none {
		return
	}
	e := &s.open[longer]
	middle := s.open[shorter].ends[end]
	far := e.ends[1-end]
	switch {
	case middle == far:
		e.closed = true
	case fill && end == 0:
		s.fillers = append(s.fillers, [3]uint32{far, v, middle})
	case fill:
		s.fillers = append(s.fillers, [3]uint32{middle, v, far})
	case end == 0:
		s.splits = append(s.splits, split{e.edge, int32(len(s.splits)), middle})
	default:
		s.splits = append(s.splits, split{e.edge, math.MaxInt32 - int32(len(s.splits)), middle})
	}
	e.ends[end] = middle
	s.open[shorter].closed = true
	s.at[middle] = append(s.at[middle], longer)
	s.queue = append(s.queue, v, far, middle)
}
