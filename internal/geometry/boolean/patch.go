package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
)

// keptPatches is what the result keeps of an operand's untouched triangles.
type keptPatches struct {
	// inner lists the kept triangles that share no vertex with a facet, and rim the others.
	inner, rim []kept
	labels     []patchLabel
	// indices numbers the kept vertices that belong to no facet; the others have none.
	indices  []int32
	vertices int
}

type kept struct{ triangle, label int32 }

// patchLabel tells what becomes of a patch: a connected set of untouched triangles.
type patchLabel struct {
	keep, reverse bool
	// material is for the triangles that have none.
	material *material.Material
}

// classifyPatches finds what is kept of an operand's patches. No other surface passes between
// untouched triangles with a common vertex, so one ray classifies a whole patch.
func (w *worker) classifyPatches(index int32) {
	o := w.job.operands[index]
	triangles, patchOf, count := o.patches()
	labelOf := slices.Repeat([]int32{none}, count)
	r := keptPatches{indices: patchOf[:len(o.at)]}
	for i, mark := range o.facets {
		if mark != untouched {
			continue
		}
		label := &labelOf[patchOf[triangles[i][0]]]
		if *label == none {
			*label = int32(len(r.labels))
			r.labels = append(r.labels, w.labelPatch(o, int32(i)))
		}
		switch t := &o.triangles[i]; {
		case !r.labels[*label].keep:
		case o.corners[t[0]]&o.corners[t[1]]&o.corners[t[2]] != none:
			r.rim = append(r.rim, kept{int32(i), *label})
		case r.inner == nil:
			r.inner = append(make([]kept, 0, len(o.facets)-i), kept{int32(i), *label})
		default:
			r.inner = append(r.inner, kept{int32(i), *label})
		}
	}
	for v, patch := range r.indices {
		r.indices[v] = none
		if o.corners[v] == none && labelOf[patch] != none && r.labels[labelOf[patch]].keep {
			r.indices[v] = int32(r.vertices)
			r.vertices++
		}
	}
	o.kept = r
}

// patches returns triangles that are connected as the operand's untouched ones are to be, the patch of
// each of their vertices, and the number of patches.
func (o *operand) patches() (triangles [][3]uint32, patchOf []int32, count int) {
	triangles, vertices := o.triangles, len(o.at)
	if o.selfIntersecting {
		// The operand may pass through itself at a facet's vertex, so there each triangle gets a copy.
		triangles = slices.Clone(triangles)
		for i, mark := range o.facets {
			for k, v := range triangles[i] {
				if mark == untouched && o.corners[v] != none {
					triangles[i][k] = uint32(vertices)
					vertices++
				}
			}
		}
	}
	patchOf, count = halfedge.Connect(triangles, vertices, o.facets, untouched).Number()
	return triangles, patchOf, count
}

// labelPatch classifies the patch of a triangle.
func (w *worker) labelPatch(o *operand, index int32) (v patchLabel) {
	var plane exact.Plane
	t := o.triangle(index)
	plane.Set(t[0], t[1], t[2])
	axis := plane.MajorAxis()
	w.write(o.node, leaf{step: int32(plane.Facing(axis)), triangle: index})
	w.refresh(o.node)
	w.findWindings(t, axis, none)
	if facing := int(w.facing()); facing != 0 {
		v = patchLabel{keep: true, reverse: facing != plane.Facing(axis), material: w.inherited(o.node, (1+facing)/2)}
	}
	w.undo(0)
	return v
}

// oriented returns the vertices of a kept triangle, in the order that they have in the result.
func (o *operand) oriented(k kept) [3]uint32 {
	t := o.triangles[k.triangle]
	if o.kept.labels[k.label].reverse {
		return [3]uint32{t[0], t[2], t[1]}
	}
	return t
}

func (o *operand) material(k kept) *material.Material {
	if m := o.mesh.Material(int(k.triangle)); m != nil {
		return m
	}
	return o.kept.labels[k.label].material
}
