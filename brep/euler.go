package brep

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
)

// MakeVertexFaceShell starts a shell of one face, whose loop is a lone vertex at p.
func (e *Editor) MakeVertexFaceShell(p geom.Vec3) Corner {
	if e.err != nil {
		return Corner{}
	}
	return e.loneVertex(p, e.newFace(nil))
}

// KillVertexFaceShell removes a shell that is a lone vertex.
func (e *Editor) KillVertexFaceShell(c Corner) {
	const name = "KillVertexFaceShell"
	if e.accepts(name, c) && e.requires(!c.Twin().IsValid() && e.faces[e.faceOf(c)].loops == 1, name, "a face that is a lone vertex") {
		e.halves[c.index].next = halfedge.None
	}
}

// MakeEdgeVertex draws an edge from a corner into its face, to a new vertex at p. It returns the
// corner at that vertex.
func (e *Editor) MakeEdgeVertex(from Corner, p geom.Vec3) Corner {
	if !e.accepts("MakeEdgeVertex", from) {
		return Corner{}
	}
	return e.connect(from, e.loneVertex(p, from.half().face)).Twin()
}

// SplitEdge puts a new vertex at p into the edge that leaves c, and returns the corner after c.
func (e *Editor) SplitEdge(c Corner, p geom.Vec3) Corner {
	if !e.acceptsEdge("SplitEdge", c) {
		return Corner{}
	}
	twin := c.Twin()
	e.points = append(e.points, p)
	after, afterTwin := e.insertBefore(c.Next()), e.insertBefore(twin.Next())
	e.halves[after].vertex, e.halves[afterTwin].vertex = int32(len(e.points)-1), int32(len(e.points)-1)
	e.pair(c.index, afterTwin)
	e.pair(twin.index, after)
	return Corner{e, after}
}

// KillEdgeVertex removes the edge that leaves c and the vertex of c, whose other edges move to the
// edge's far end. It undoes MakeEdgeVertex and SplitEdge, and returns the corner that takes c's place.
func (e *Editor) KillEdgeVertex(c Corner) Corner {
	const name = "KillEdgeVertex"
	if !e.acceptsEdge(name, c) || !e.requires(c.half().vertex != c.Twin().half().vertex, name, "an edge between two vertices") {
		return Corner{}
	}
	twin := c.Twin()
	for at := twin.Next(); at != c; at = at.Twin().Next() {
		e.halves[at.index].vertex = twin.half().vertex
	}
	e.halves[c.index].vertex = twin.half().vertex
	e.remove(twin)
	return e.remove(c)
}

// MakeEdgeFace joins two corners of one loop by an edge, and returns its corner at from. The part
// of the loop that runs from from to to becomes a new face; the old one keeps its other loops.
func (e *Editor) MakeEdgeFace(from, to Corner) Corner {
	const name = "MakeEdgeFace"
	if !e.accepts(name, from, to) || !e.requires(from.half().vertex != to.half().vertex && from.inLoopWith(to), name, "two vertices of one loop") {
		return Corner{}
	}
	made := e.connect(from, to)
	e.detachLoop(from)
	return made
}

// KillEdgeFace removes the edge that leaves c, and joins the face beyond it to that of c. It
// returns a corner at the same vertex.
func (e *Editor) KillEdgeFace(c Corner) Corner {
	const name = "KillEdgeFace"
	if !e.acceptsEdge(name, c) || !e.requires(e.faceOf(c) != e.faceOf(c.Twin()), name, "an edge between two faces") {
		return Corner{}
	}
	e.absorb(c, c.Twin())
	e.faces[e.faceOf(c)].loops--
	near, _ := e.disconnect(c)
	return near
}

// KillEdgeMakeRing removes an edge that has one loop on both sides, which cuts that loop in two. It
// returns a corner of each: at the vertex of c, and at the far end.
func (e *Editor) KillEdgeMakeRing(c Corner) (near, far Corner) {
	const name = "KillEdgeMakeRing"
	if !e.acceptsEdge(name, c) || !e.requires(c.inLoopWith(c.Twin()), name, "an edge with one loop on both sides") {
		return near, far
	}
	e.faces[e.faceOf(c)].loops++
	return e.disconnect(c)
}

// MakeEdgeKillRing joins two loops of one face by an edge, and returns its corner at from.
func (e *Editor) MakeEdgeKillRing(from, to Corner) Corner {
	const name = "MakeEdgeKillRing"
	if !e.accepts(name, from, to) || !e.requires(e.faceOf(from) == e.faceOf(to) && !from.inLoopWith(to), name, "two loops of one face") {
		return Corner{}
	}
	e.faces[e.faceOf(from)].loops--
	return e.connect(from, to)
}

// KillFaceMakeRingHole makes the face of ring, which has one loop, an inner loop of the face of
// keep. That opens a hole through a shell, or joins two shells.
func (e *Editor) KillFaceMakeRingHole(keep, ring Corner) {
	const name = "KillFaceMakeRingHole"
	if e.accepts(name, keep, ring) && e.requires(e.faceOf(keep) != e.faceOf(ring) && e.faces[e.faceOf(ring)].loops == 1, name, "two faces, the second with one loop") {
		e.absorb(keep, ring)
	}
}

// MakeFaceKillRingHole makes a face of its own of one of a face's several loops.
func (e *Editor) MakeFaceKillRingHole(ring Corner) {
	const name = "MakeFaceKillRingHole"
	if e.accepts(name, ring) && e.requires(e.faces[e.faceOf(ring)].loops > 1, name, "a face with several loops") {
		e.faces[e.faceOf(ring)].loops--
		e.detachLoop(ring)
	}
}

func (e *Editor) acceptsEdge(operator string, c Corner) bool {
	return e.accepts(operator, c) && e.requires(c.Twin().IsValid(), operator, "a corner with an edge")
}

func (e *Editor) newFace(m *material.Material) int32 {
	e.faces = append(e.faces, editedFace{int32(len(e.faces)), 1, m})
	return int32(len(e.faces) - 1)
}

// detachLoop gives the loop of c a new face like the one it has.
func (e *Editor) detachLoop(c Corner) {
	face := e.newFace(e.faces[e.faceOf(c)].material)
	for at := range c.loop {
		e.halves[at.index].face = face
	}
}

func (e *Editor) absorb(keep, other Corner) {
	kept, gone := e.faceOf(keep), &e.faces[e.faceOf(other)]
	e.faces[kept].loops += gone.loops
	gone.into = kept
}

func (e *Editor) loneVertex(p geom.Vec3, face int32) Corner {
	h := int32(len(e.halves))
	e.halves, e.points = append(e.halves, half{int32(len(e.points)), h, h, halfedge.None, face}), append(e.points, p)
	return Corner{e, h}
}

func (e *Editor) link(h, next int32) { e.halves[h].next, e.halves[next].previous = next, h }
func (e *Editor) pair(g, h int32)    { e.halves[g].twin, e.halves[h].twin = h, g }

// insertBefore returns a new halfedge at the vertex of c, or c itself if it is a lone vertex.
func (e *Editor) insertBefore(c Corner) int32 {
	if !c.Twin().IsValid() {
		return c.index
	}
	h := int32(len(e.halves))
	e.halves = append(e.halves, c.half())
	e.link(c.half().previous, h)
	e.link(h, c.index)
	return h
}

// remove undoes insertBefore, and returns the corner that is left at the vertex.
func (e *Editor) remove(c Corner) Corner {
	next := c.Next()
	e.halves[c.index].twin = halfedge.None
	if next != c {
		e.link(c.half().previous, next.index)
		e.halves[c.index].next = halfedge.None
	}
	return next
}

// exchange swaps what follows two halfedges, which cuts one loop in two or joins two into one.
func (e *Editor) exchange(g, h int32) {
	afterG, afterH := e.halves[g].next, e.halves[h].next
	e.link(g, afterH)
	e.link(h, afterG)
}

func (e *Editor) connect(from, to Corner) Corner {
	g, h := e.insertBefore(from), e.insertBefore(to)
	e.pair(g, h)
	e.exchange(g, h)
	return Corner{e, g}
}

func (e *Editor) disconnect(c Corner) (near, far Corner) {
	twin := c.Twin()
	e.exchange(c.index, twin.index)
	far = e.remove(twin)
	near = e.remove(c)
	if !far.IsValid() {
		far = near
	}
	return near, far
}
