package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/internal/exact"
	"github.com/hewn3d/hewn/internal/seam"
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
	runs := seam.NewSets(len(o.at))
	// Around a vertex of a facet, a tangled operand may pass through itself.
	anchor := func(t *[3]uint32) int32 {
		for _, v := range t {
			if !o.tangled || o.corners[v] == none {
				return int32(v)
			}
		}
		return none
	}
	count := 0
	for i := range o.triangles {
		if t := &o.triangles[i]; o.facets[i] == untouched {
			count++
			first := anchor(t)
			for _, v := range t {
				if !o.tangled || o.corners[v] == none {
					runs.Join(first, int32(v))
				}
			}
		}
	}
	runOf, runCount := runs.Number()
	verdictOf := slices.Repeat([]int32{none}, runCount)
	r := rest{names: slices.Repeat([]int32{none}, len(o.at))}
	for i := range o.triangles {
		if o.facets[i] != untouched {
			continue
		}
		t, k := &o.triangles[i], kept{int32(i), none}
		first := anchor(t)
		if first != none {
			k.verdict = verdictOf[runOf[first]]
		}
		if k.verdict == none {
			k.verdict, r.verdicts = int32(len(r.verdicts)), append(r.verdicts, w.judge(o, int32(i)))
			if first != none {
				verdictOf[runOf[first]] = k.verdict
			}
		}
		if count--; !r.verdicts[k.verdict].keep {
			continue
		}
		if r.inner == nil {
			r.inner = make([]kept, 0, count+1)
		}
		if o.corners[t[0]]&o.corners[t[1]]&o.corners[t[2]] == none {
			r.inner = append(r.inner, k)
		} else {
			r.rim = append(r.rim, k)
		}
		r.names[t[0]], r.names[t[1]], r.names[t[2]] = 0, 0, 0
	}
	for v, mark := range r.names {
		if r.names[v] = none; mark == 0 && o.corners[v] == none {
			r.names[v] = int32(r.vertices)
			r.vertices++
		}
	}
	o.rest = r
}

func (w *worker) judge(o *operand, index int32) (v verdict) {
	var plane exact.Plane
	t := o.triangle(index)
	plane.Set(t[0], t[1], t[2])
	axis := plane.MajorAxis()
	w.write(o.node, leaf{step: int32(plane.Facing(axis)), triangle: index})
	w.refresh(o.node)
	w.findWindings(t, axis)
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
