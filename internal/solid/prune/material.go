package prune

import (
	"cmp"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// cut is a difference or intersection whose first operand has several materials, so that the
// material of a cut face has to be looked up where it is needed.
type cut struct {
	body    Expr
	scope   int32 // of the primitives that make up the body, as opposed to those that cut it
	negated bool
	outer   int32 // the next cut to ask if this one has no material there, from 1, or 0
}

// FaceMaterial returns the material at a point on a face of a primitive: the face's own, or else
// that of the solid it cuts. It is nil if there is none.
func (m *Model) FaceMaterial(index, face int32, at geom.Vec3) *material.Material {
	p := &m.Primitives[index]
	found := p.Style.Material
	if p.Kind == graph.Mesh {
		found = cmp.Or(p.Tree.Source.Material(int(face)), found)
	}
	for i := p.cut; found == nil && i != 0; i = m.cuts[i-1].outer {
		c := &m.cuts[i-1]
		found = m.bodyMaterial(c.body, c, at)
	}
	return found
}

// MaterialAt returns the material of the solid at a point, or nil if it has none or the point is
// outside. Where parts of a union overlap, it is that of one of them.
func (m *Model) MaterialAt(p geom.Vec3) *material.Material {
	if m.Root == nil {
		return nil
	}
	return m.bodyMaterial(m.Root, &cut{}, p)
}

// IsUniform reports whether MaterialAt is the same throughout the solid.
func (m *Model) IsUniform() bool { return !m.mixed }

func (m *Model) bodyMaterial(e Expr, c *cut, at geom.Vec3) *material.Material {
	term := e[0]
	if term.Negated != c.negated || m.Contains(e, at) == c.negated {
		return nil
	}
	if term.Op == And || term.Op == Or {
		for i := int32(1); i < term.Size; i += e[i].Size {
			if found := m.bodyMaterial(e[i:], c, at); found != nil {
				return found
			}
		}
		return nil
	}
	p := &m.Primitives[term.Index]
	if p.scope != c.scope {
		return nil
	}
	if p.Kind == graph.Mesh && len(p.Tree.Source.Materials) > 0 {
		triangle, _ := p.Tree.Enclosing(p.ToLocal.Point(at))
		return cmp.Or(p.Tree.Source.Material(int(triangle)), p.Style.Material)
	}
	return p.Style.Material
}
