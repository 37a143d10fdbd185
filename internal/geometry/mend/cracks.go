package mend

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

const (
	// widestCrack is the default reach of welding, as a share of the mesh's size.
	widestCrack = 0.01
	// crackShare is the share of the shortest open edge at a vertex by which it may move, so that no
	// feature collapses.
	crackShare = 0.25
	// parallelCosine is the cosine above which two faces run the same way.
	parallelCosine = 0.95
)

// zipCracks joins rims that run side by side. The reach grows by steps, so the nearest are joined first.
func (r *repair) zipCracks(*edges) error {
	size := r.mesh.Bounds().Size().Len()
	widest := cmp.Or(r.options.Weld, widestCrack*size)
	if r.options.Strict {
		widest = cmp.Or(r.options.Weld, tolerance.Typed*size)
	}
	noise := min(widest, tolerance.Typed*size)
	if noise <= 0 {
		return nil
	}
	zip := func(join func(*rims), reach float64) {
		if e := r.edges(); !e.closed() && r.ctx.Err() == nil {
			join(rimsOf(e, noise, reach))
		}
	}
	zip(r.weldRims, noise)
	zip(r.splitRims, noise)
	// An edge that was split at several copies of one corner would have slivers, so all welding comes first.
	for _, join := range []func(*rims){r.weldRims, r.splitRims} {
		for reach := noise; reach < min(widest, size); {
			reach = min(10*reach, widest)
			zip(join, reach)
		}
	}
	return nil
}

// rims is the open edges of a mesh, with a hierarchy over their ends.
type rims struct {
	*edges
	open    []int32
	corners []rimCorner
	scale   bvh.Scale
	tree    *bvh.Tree
	// noise is the distance within which points are joined whatever the surface is like there.
	noise, reach float64
}

// rimCorner is an end of an open edge.
type rimCorner struct {
	lip
	vertex uint32
	// room is how far it may move.
	room float64
}

// lip tells how a surface lies at its rim: which way it faces, and which way leads into it.
type lip struct{ normal, inward geom.Vec3 }

func (e *edges) lipAt(h int32) lip {
	from, to := e.ends(h)
	t := triangle.Of(e.mesh, int(h/3))
	normal := t.Normal().Unit()
	return lip{normal, normal.Cross(to.Sub(from)).Unit()}
}

// backs reports whether two lips are the sides of a thin wall, which joining them would taper.
func (l lip) backs(k lip) bool {
	return l.normal.Unit().Dot(k.normal.Unit()) < -parallelCosine && l.inward.Unit().Dot(k.inward.Unit()) > parallelCosine
}

func rimsOf(e *edges, noise, reach float64) *rims {
	m := e.mesh
	s := &rims{edges: e, open: e.rim(), scale: bvh.ScaleFor(m.Bounds().Grow(reach)), noise: noise, reach: reach}
	places := make([]int, len(m.Vertices)) // in corners, from 1
	var boxes []bvh.Box
	for _, h := range s.open {
		from, to := e.ends(h)
		l := e.lipAt(h)
		for _, v := range [2]uint32{halfedge.From(m.Triangles, h), halfedge.To(m.Triangles, h)} {
			if places[v] == 0 {
				s.corners = append(s.corners, rimCorner{vertex: v, room: math.Inf(1)})
				boxes = append(boxes, s.scale.Box(geom.BoxOf(m.Vertices[v])))
				places[v] = len(s.corners)
			}
			c := &s.corners[places[v]-1]
			c.lip = lip{c.normal.Add(l.normal), c.inward.Add(l.inward)}
			c.room = min(c.room, crackShare*to.Sub(from).Len())
		}
	}
	s.tree = bvh.New(boxes)
	return s
}

// joins reports whether a corner may be joined to a lip at some distance.
func (s *rims) joins(c *rimCorner, to lip, distance, room float64) bool {
	return distance <= s.noise || distance <= min(s.reach, c.room, room) && !c.backs(to)
}

// weldRims joins the ends of open edges that are within reach of each other.
func (r *repair) weldRims(s *rims) {
	changed := false
	at, welded := r.mesh.Vertices, make([]bool, len(s.corners))
	var near []int32
	for i, c := range s.corners {
		if welded[i] {
			continue
		}
		welded[i] = true
		near = s.tree.Find(near[:0], s.scale.Box(geom.BoxOf(at[c.vertex]).Grow(max(s.noise, min(s.reach, c.room)))))
		for _, j := range near {
			if other := &s.corners[j]; !welded[j] && s.joins(other, c.lip, at[other.vertex].Sub(at[c.vertex]).Len(), c.room) {
				at[other.vertex] = at[c.vertex]
				welded[j], changed = true, true
			}
		}
	}
	if changed {
		r.weld()
	}
}

// junction is a vertex that lies within an edge, at a share of its length.
type junction struct {
	vertex uint32
	along  float64
}

// splitRims splits open edges at the corners that lie within them.
func (r *repair) splitRims(s *rims) {
	m := &r.mesh
	found := map[int32][]junction{}
	var near []int32
	for _, h := range s.open {
		from, to := s.ends(h)
		edge, l := to.Sub(from), s.lipAt(h)
		// The edge may bend by only a share of its triangle's height.
		room := crackShare * m.Vertices[halfedge.From(m.Triangles, halfedge.Previous(h))].Sub(from).Dot(l.inward)
		near = s.tree.Find(near[:0], s.scale.Box(geom.BoxOf(from, to).Grow(max(s.noise, min(s.reach, room)))))
		for _, j := range near {
			c := &s.corners[j]
			offset := m.Vertices[c.vertex].Sub(from)
			along := offset.Dot(edge) / edge.Dot(edge)
			distance := offset.Sub(edge.Scale(along)).Len()
			// A corner that is near an end, for the size of its own edges, is left to be welded.
			if min(along, 1-along)*edge.Len() > max(distance, s.noise, c.room) && !slices.Contains(m.Triangles[h/3][:], c.vertex) && s.joins(c, l, distance, room) {
				found[h] = append(found[h], junction{c.vertex, along})
			}
		}
	}
	// Splitting an edge moves the next one of its triangle into a new triangle.
	moved := map[int32]int32{}
	for _, h := range slices.Sorted(maps.Keys(found)) {
		junctions := found[h]
		slices.SortFunc(junctions, func(a, b junction) int { return cmp.Compare(b.along, a.along) })
		at, rest := cmp.Or(moved[h], h), 1.0
		for i, j := range junctions {
			next := r.split(at, j.vertex, j.along/rest)
			rest = j.along
			if i == 0 {
				moved[halfedge.Next(h)] = next
			}
		}
	}
	r.drop(r.isCollapsed) // one corner may lie within two edges of a sliver
	r.Filled += len(found)
}

// split ends a halfedge at a vertex along it. The rest of its triangle becomes a new one, in which the
// halfedge that followed it is the one returned.
func (r *repair) split(h int32, vertex uint32, along float64) int32 {
	m := &r.mesh
	t, from, to, last := h/3, h%3, (h+1)%3, int32(len(m.Triangles))
	r.add(m.Triangles[t:t+1], t)
	m.Triangles[t][to], m.Triangles[last][from] = vertex, vertex
	if len(m.Normals) > 0 {
		m.Normals[last] = m.Normals[t]
		between := m.Normals[t][from].Lerp(m.Normals[t][to], along).Unit()
		m.Normals[t][to], m.Normals[last][from] = between, between
	}
	if len(m.UVs) > 0 {
		m.UVs[last] = m.UVs[t]
		between := m.UVs[t][from].Lerp(m.UVs[t][to], along)
		m.UVs[t][to], m.UVs[last][from] = between, between
	}
	return 3*last + to
}
