package model

import (
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
)

// plateThickness is that of the solid that stands for a flat model, unless that would be more than
// a twentieth of the model's size.
const plateThickness = 1

// plates returns a flat model as a thin solid on the XY plane, in the colours of its parts.
func (b *Builder) plates(root *tree.Node, whole planar.Region) csg.Solid {
	size := whole.Bounds().Size()
	extrusion := csg.Extrusion{Height: min(plateThickness, max(size.X, size.Y)/20)}
	made := map[painted]csg.Solid{}
	var plate func(n *tree.Node, p paint) csg.Solid
	plate = func(n *tree.Node, p paint) csg.Solid {
		if s, ok := made[painted{n, p}]; ok {
			return s
		}
		region, place, split := b.shape(n, paint{}).Flat, geom.Identity(), n.HasColor && p == paint{}
		switch n.Op {
		case tree.Color:
			p = b.repaint(n, p)
		case tree.Translate, tree.Rotate, tree.Scale, tree.Mirror, tree.MultMatrix:
			t := b.transform(n)
			place = geom.Transform{{t[0][0], t[0][1], 0, t[0][3]}, {t[1][0], t[1][1], 0, t[1][3]}, {0, 0, 1, 0}}
		case tree.Group, tree.Union, tree.Render:
		default:
			split = false
		}
		var s csg.Solid
		switch {
		case region.IsEmpty():
		case split:
			parts := make([]csg.Solid, len(n.Children))
			for i, child := range n.Children {
				parts[i] = plate(child, p)
			}
			s = csg.Union(parts...).Transform(place)
		default:
			s = csg.Extrude(csg.Flat(region), extrusion).WithLabel(b.label(n.Pos)).WithMaterial(b.material(n, finish{n.Material, p.tint}))
		}
		made[painted{n, p}] = s
		return s
	}
	return b.rounded(plate(root, paint{}))
}
