package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// piece is an open surface that edges connect.
type piece struct {
	triangles []int32
	bounds    geom.Box
	lids      []lid
	area      float64
	// openness is the area of its lids as a share of its own: 0.2 for a cube without a face, 0.5 for a
	// hemisphere, and 1 for a flat sheet.
	openness float64
	// depth is its volume with its lids for each unit of its area, and thin tells that this is next to none.
	depth float64
	thin  bool
	fate  fate
}

// fate is what becomes of a piece.
type fate uint8

const (
	leftOut fate = iota
	filled
	rebuilt
)

const (
	// nearlyClosed is the openness up to which a piece is filled whatever lies around it.
	nearlyClosed = 0.25
	// hollow is the openness up to which a piece on its own is a solid with holes, and not a bent sheet.
	hollow = 0.6
	// wideHole is the width, as a share of its piece, from which a lid may well cross the surface.
	wideHole = 0.1
)

// closePieces fills, rebuilds or leaves out every open surface. It leaves all as it is if one has a hole
// that is wider than the options allow.
func (r *repair) closePieces(e *edges) error {
	m := &r.mesh
	pieces, err := r.piecesOf(e)
	if err != nil {
		return err
	}
	for _, p := range pieces {
		// A flat rim is that of a missing face, however shallow the solid behind it, if that is deeper than the rim is bent.
		faceless := p.openness < 1 && !slices.ContainsFunc(p.lids, func(l lid) bool { return !l.flat || l.bend > p.depth/4 })
		if !p.thin && (p.openness <= hollow || faceless) {
			p.fate = filled
		}
	}
	r.fillBuried(pieces)
	surfaces, err := r.rebuild(pieces)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(pieces, r.tooOpen) {
		return nil
	}
	gone, sheets := make([]bool, len(m.Triangles)), []int32(nil)
	for _, p := range pieces {
		switch p.fate {
		case filled:
			for _, l := range p.lids {
				r.add(l.triangles, l.beside)
				r.overlapping = r.overlapping || !l.flat && l.bounds.Size().Len() > wideHole*p.bounds.Size().Len()
			}
			r.Filled += len(p.lids)
			continue
		case rebuilt:
			r.Rebuilt++
		case leftOut:
			r.Sheets++
			sheets = append(sheets, p.triangles...)
		}
		for _, t := range p.triangles {
			gone[t] = true
		}
	}
	if len(sheets) > 0 {
		r.sheets = geom.Join(cmp.Or(r.sheets, &geom.Mesh{}), halfedge.Pick(m, sheets).Weld())
	}
	for _, s := range surfaces {
		joined := geom.Join(&geom.Mesh{Vertices: m.Vertices}, s.mesh)
		m.Vertices = joined.Vertices
		r.add(joined.Triangles, s.like)
	}
	r.drop(func(t int32) bool { return int(t) < len(gone) && gone[t] || r.isCollapsed(t) })
	return nil
}

// tooOpen reports whether a piece is to be closed, and has a wider hole than the options allow.
func (r *repair) tooOpen(p *piece) bool {
	return r.options.Hole != 0 && p.fate != leftOut && slices.ContainsFunc(p.lids, func(l lid) bool { return l.bounds.Size().Len() > r.options.Hole })
}

func (r *repair) piecesOf(e *edges) ([]*piece, error) {
	m := &r.mesh
	surface, count := e.connect(math.MaxInt)
	members, rims := container.Group(surface, count), make([][]int32, count)
	for _, h := range e.rim() {
		rims[surface[h/3]] = append(rims[surface[h/3]], h)
	}
	pieces := make([]*piece, count)
	err := parallel.For(r.ctx, count, func(_, i int) error {
		if rims[i] == nil {
			return nil
		}
		p := &piece{triangles: members.At(i), lids: lidsOf(m.Vertices, holesOf(m, rims[i]))}
		own, whole := r.meshOf([]*piece{p}, false), r.meshOf([]*piece{p}, true)
		p.bounds, p.area = boundsOf(own), own.Area()
		p.openness = whole.Area()/p.area - 1
		volume, area, _ := survey(whole)
		p.depth, p.thin = math.Abs(volume)/p.area, isThin(volume, area)
		pieces[i] = p
		return nil
	})
	return slices.DeleteFunc(pieces, func(p *piece) bool { return p == nil }), err
}

// meshOf returns the triangles of some pieces, with or without their lids.
func (r *repair) meshOf(pieces []*piece, lids bool) *geom.Mesh {
	m := &geom.Mesh{Vertices: r.mesh.Vertices}
	for _, p := range pieces {
		m.Triangles = append(m.Triangles, halfedge.Gather(r.mesh.Triangles, p.triangles)...)
		for i := 0; lids && i < len(p.lids); i++ {
			m.Triangles = append(m.Triangles, p.lids[i].triangles...)
		}
	}
	return m
}

// boundsOf is [geom.Mesh.Bounds] for a mesh that uses few of its vertices.
func boundsOf(m *geom.Mesh) geom.Box {
	box := geom.BoxOf()
	for i := range m.Triangles {
		box = box.Union(geom.BoxOf(m.Triangle(i)))
	}
	return box
}

// fillBuried takes a wide-open piece as solid if its lids lie in or on the other solids, as where hidden faces
// were left away.
func (r *repair) fillBuried(pieces []*piece) {
	doubtful := func(p *piece) bool { return p.fate == leftOut && !p.thin }
	if !slices.ContainsFunc(pieces, doubtful) {
		return
	}
	solids, open := &geom.Mesh{Vertices: r.mesh.Vertices}, make([]bool, len(r.mesh.Triangles))
	for _, p := range pieces {
		for _, t := range p.triangles {
			open[t] = true
		}
		if p.fate == filled {
			solids.Triangles = append(solids.Triangles, r.meshOf([]*piece{p}, true).Triangles...)
		}
	}
	for t, corners := range r.mesh.Triangles {
		if !open[t] {
			solids.Triangles = append(solids.Triangles, corners)
		}
	}
	bounds := r.mesh.Bounds()
	tree := bvh.NewMesh(solids, bvh.ScaleFor(bounds))
	exposed := func(l lid) bool {
		return slices.ContainsFunc(l.triangles, func(corners [3]uint32) bool {
			t := triangle.Triangle{solids.Vertices[corners[0]], solids.Vertices[corners[1]], solids.Vertices[corners[2]]}
			step := l.normal.Unit().Scale(tolerance.Float32.Of(bounds))
			return tree.Winding(t.Centroid().Add(step)) == 0 && tree.Winding(t.Centroid().Sub(step)) == 0
		})
	}
	for _, p := range pieces {
		if doubtful(p) && !slices.ContainsFunc(p.lids, exposed) {
			p.fate = filled
		}
	}
}
