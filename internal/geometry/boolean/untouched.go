package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
)

// rest is what the result keeps of an operand's untouched triangles.
type rest struct {
	// inner lists the kept triangles that share no vertex with a facet, and rim the others.
	inner, rim []kept
	verdicts   []verdict
	// names numbers the kept vertices that belong to no facet; the others have none.
	names    []int32
	vertices int
}

type kept struct{ triangle, verdict int32 }

// verdict is the fate of a connected run of untouched triangles.
type verdict struct {
	keep, reverse bool
	// material is for the triangles that have none.
	material *material.Material
}

// classifyRest finds the rest of an operand. No other surface passes between untouched triangles
// with a common vertex, so one ray settles a whole run of them.
func (w *worker) classifyRest(index int32) {
	o := w.job.operands[index]
	runs, runOf, count := o.runs()
	verdictOf := slices.Repeat([]int32{none}, count)
	r := rest{names: runOf[:len(o.at)]}
	for i, mark := range o.facets {
		if mark != untouched {
			continue
		}
		verdict := &verdictOf[runOf[runs[i][0]]]
		if *verdict == none {
			*verdict, r.verdicts = int32(len(r.verdicts)), append(r.verdicts, w.judge(o, int32(i)))
		}
		switch t := &o.triangles[i]; {
		case !r.verdicts[*verdict].keep:
		case o.corners[t[0]]&o.corners[t[1]]&o.corners[t[2]] != none:
			r.rim = append(r.rim, kept{int32(i), *verdict})
		case r.inner == nil:
			r.inner = append(make([]kept, 0, len(o.facets)-i), kept{int32(i), *verdict})
		default:
			r.inner = append(r.inner, kept{int32(i), *verdict})
		}
	}
	for v, run := range r.names {
		r.names[v] = none
		if o.corners[v] == none && verdictOf[run] != none && r.verdicts[verdictOf[run]].keep {
			r.names[v] = int32(r.vertices)
			r.vertices++
		}
	}
	o.rest = r
}

// runs returns triangles that are connected as the operand's untouched ones are to be, the run of
// each of their vertices, and the number of runs.
func (o *operand) runs() (triangles [][3]uint32, runOf []int32, count int) {
	triangles, vertices := o.triangles, len(o.at)
	if o.tangled {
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
	runOf, count = halfedge.Connect(triangles, vertices, o.facets, untouched).Number()
	return triangles, runOf, count
}

func (w *worker) judge(o *operand, index int32) (v verdict) {
	var plane exact.Plane
	t := o.triangle(index)
	plane.Set(t[0], t[1], t[2])
	axis := plane.MajorAxis()
	w.write(o.node, leaf{step: int32(plane.Facing(axis)), triangle: index})
	w.refresh(o.node)
	w.findWindings(t, axis, none)
	if facing := int(w.facing()); facing != 0 {
		v = verdict{keep: true, reverse: facing != plane.Facing(axis), material: w.inherited(o.node, (1+facing)/2)}
	}
	w.undo(0)
	return v
}

// oriented returns the vertices of a kept triangle, in the order that they have in the result.
func (o *operand) oriented(k kept) [3]uint32 {
	t := o.triangles[k.triangle]
	if o.rest.verdicts[k.verdict].reverse {
		return [3]uint32{t[0], t[2], t[1]}
	}
	return t
}

func (o *operand) material(k kept) *material.Material {
	if m := o.mesh.Material(int(k.triangle)); m != nil {
		return m
	}
	return o.rest.verdicts[k.verdict].material
}
