package bsp

import (
	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/material"
)

// paint tells the materials of the faces that may border a leaf. A tree has no faces, and one plane may
// carry many, so each leaf lists the faces that the tree was split by on the way to it; leaves share
// the tails of their lists. An empty leaf has paint only where a cutter made it. Nil is no materials.
type paint struct {
	plane      *poly.Plane // nil in an entry that only joins lists or sets body
	material   *material.Material
	body       *material.Material // for faces that no entry covers
	next, also *paint
}

// with returns p and one more face.
func (p *paint) with(plane *poly.Plane, m *material.Material) *paint {
	return &paint{plane: plane, material: m, body: m, next: p}
}

// and returns p, and then q for the faces that p does not list.
func (p *paint) and(q *paint) *paint {
	if q == nil || q == p {
		return p
	}
	return &paint{body: p.bodyMaterial(), next: p, also: q}
}

func (p *paint) bodyMaterial() *material.Material {
	if p == nil {
		return nil
	}
	return p.body
}

func (p *paint) find(plane *poly.Plane) *paint {
	for ; p != nil; p = p.next {
		if p.also != nil {
			if found := p.next.find(plane); found != nil {
				return found
			}
			return p.also.find(plane)
		}
		if p.plane != nil && p.plane.Coincides(plane) {
			return p
		}
	}
	return nil
}

// materialBetween returns the material of the face between two leaves: the cutter's if it has one, else
// the solid's own.
func materialBetween(solid, empty *node, plane *poly.Plane) *material.Material {
	if cut := empty.paint.find(plane); cut != nil && cut.material != nil {
		return cut.material
	}
	if own := solid.paint.find(plane); own != nil {
		return own.material
	}
	return solid.paint.bodyMaterial()
}

// decorate returns a solid region divided so that each of the decals, which are faces on its border,
// has leaves of its own. It is needed only where faces of several materials share a plane.
func decorate(decals []fragment, p *paint) *node {
	if len(decals) == 0 {
		return leaf(true, p)
	}
	middle := len(decals) / 2
	rest := append(decals[:middle:middle], decals[middle+1:]...)
	return decorateEdges(decals[middle], 0, rest, p)
}

func decorateEdges(decal fragment, edge int, rest []fragment, p *paint) *node {
	if edge == len(decal.Corners) {
		return decorate(rest, p.with(decal.Plane, decal.source.material))
	}
	plane := decal.EdgePlane(edge)
	back, front, within := divide(rest, plane)
	back, front = append(back, within...), append(front, within...)
	if plane.Side(decal.Corners[(edge+2)%len(decal.Corners)].Vertex) < 0 {
		return branch(plane, decorateEdges(decal, edge+1, back, p), decorate(front, p))
	}
	return branch(plane, decorate(back, p), decorateEdges(decal, edge+1, front, p))
}
