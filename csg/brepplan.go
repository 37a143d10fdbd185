package csg

import (
	"encoding/binary"
	"fmt"
	"math"
	"sync"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// part is a primitive or an operation in the plan for a boundary. Equal ones are the same part,
// however often they were built, so that each is evaluated once.
type part struct {
	id       int
	node     *graph.Node
	label    string
	operands []placement
	// around and across are the segments of a curved primitive.
	around, across int
	bounds         geom.Box
	// uses counts the operands that are this part, and leaves its primitives with sharing undone.
	uses   int
	leaves float64
	// paint is the material of the part, unless it is mixed.
	paint *material.Material
	mixed bool

	once    sync.Once
	body    *boolean.Body
	repairs brep.Repairs
	err     error
}

// placement is a part under a transform, with a material for the faces that have none.
type placement struct {
	*part
	transform geom.Transform
	material  *material.Material
}

// plan finds the distinct parts of a graph.
type plan struct {
	segments  segmentRange
	parts     []*part
	byKey     map[string]*part
	byNode    map[planned]placement
	materials map[*material.Material]int
	meshes    map[*geom.Mesh]int
}

type planned struct {
	node      *graph.Node
	tolerance float64
}

func newPlan(segments segmentRange) *plan {
	return &plan{segments: segments, byKey: map[string]*part{}, byNode: map[planned]placement{},
		materials: map[*material.Material]int{}, meshes: map[*geom.Mesh]int{}}
}

// place returns the plan for n. The label is the one in force around it.
func (p *plan) place(n *graph.Node, tolerance float64, label string) (placement, error) {
	core, transform, style := graph.Unwrap(n)
	key := planned{core, tolerance / graph.Stretch(transform)}
	inner, known := p.byNode[key]
	if !known {
		var err error
		if inner, err = p.placeCore(core, key.tolerance, style.Over(graph.Style{Label: label}).Label); err != nil {
			return placement{}, err
		}
		p.byNode[key] = inner
	}
	return placement{inner.part, inner.transform.Then(transform), style.Material}, nil
}

func (p *plan) placeCore(n *graph.Node, tolerance float64, label string) (placement, error) {
	made := placement{part: &part{node: n, label: label, bounds: n.Bounds, leaves: 1}, transform: geom.Identity()}
	key := []byte{byte(n.Kind)}
	switch n.Kind {
	case graph.Box:
		key = appendPoint(appendPoint(key, n.Bounds.Min), n.Bounds.Max)
	case graph.Sphere, graph.Cone, graph.Torus:
		made.around, made.across = p.segments.fineness(n, tolerance)
		if float64(made.around)*float64(made.across) > mostFacets {
			return made, fmt.Errorf("a curved surface would need more than %d triangles; raise the tolerance", mostFacets)
		}
		made.transform = geom.Translate(n.Center)
		made.bounds = geom.Box{Min: n.Bounds.Min.Sub(n.Center), Max: n.Bounds.Max.Sub(n.Center)}
		key = appendNumbers(key, n.Radius, n.Radius2, n.Height, float64(made.around), float64(made.across))
	case graph.Halfspace:
		key = appendNumbers(appendPoint(key, n.Planes[0].Normal), n.Planes[0].Offset)
	case graph.Convex, graph.Mesh:
		key, made.mixed = p.appendMesh(key, n.Mesh), len(n.Mesh.Materials) > 0
	case graph.Union, graph.Intersection, graph.Difference:
		for _, child := range n.Children {
			operand, err := p.place(child, tolerance, label)
			if err != nil {
				return made, err
			}
			made.operands = append(made.operands, operand)
		}
		made.transform = factorFrame(made.operands)
		made.summarize()
		for _, o := range made.operands {
			key = appendNumbers(key, float64(o.id), float64(number(p.materials, o.material)))
			for _, row := range o.transform {
				key = appendNumbers(key, row[:]...)
			}
		}
	}
	if same, ok := p.byKey[string(key)]; ok {
		made.part = same
		return made, nil
	}
	made.id, p.parts, p.byKey[string(key)] = len(p.parts), append(p.parts, made.part), made.part
	for _, o := range made.operands {
		o.uses++
	}
	return made, nil
}

// summarize works out an operation's bounds, leaves and paint from those of its operands.
func (p *part) summarize() {
	p.leaves = 0
	for i, o := range p.operands {
		box, paint := o.transform.Box(o.bounds), o.paint
		if o.node.Kind == graph.Halfspace {
			box = graph.HalfspaceBounds(o.transform.Plane(o.node.Planes[0]))
		}
		if paint == nil {
			paint = o.material
		}
		switch {
		case i == 0:
			p.bounds, p.paint = box, paint
		case p.node.Kind == graph.Union:
			p.bounds = p.bounds.Union(box)
		case p.node.Kind == graph.Intersection:
			p.bounds = p.bounds.Intersect(box)
		}
		p.leaves += o.leaves
		p.mixed = p.mixed || o.mixed || paint != p.paint && (paint != nil || p.node.Kind == graph.Union)
	}
}

func number[K comparable](numbers map[K]int, key K) int {
	if _, known := numbers[key]; !known {
		numbers[key] = len(numbers)
	}
	return numbers[key]
}

func appendNumbers(key []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x+0))
	}
	return key
}

func appendPoint(key []byte, p geom.Vec3) []byte { return appendNumbers(key, p.X, p.Y, p.Z) }

// appendMesh identifies a small mesh by its content, and a large one by its address.
func (p *plan) appendMesh(key []byte, m *geom.Mesh) []byte {
	if len(m.Triangles)+len(m.Vertices) > 4096 || len(m.Materials)+len(m.Normals)+len(m.UVs) > 0 {
		return appendNumbers(key, float64(number(p.meshes, m)))
	}
	key = appendNumbers(key, float64(len(m.Vertices)))
	for _, v := range m.Vertices {
		key = appendPoint(key, v)
	}
	for _, t := range m.Triangles {
		key = binary.LittleEndian.AppendUint64(key, uint64(t[0])<<32|uint64(t[1])<<16|uint64(t[2]))
	}
	return key
}

// factorFrame looks for a slanted frame in which all the operands are upright, but for rounding.
// If there is one, it moves them into it and returns it; else it returns the identity.
func factorFrame(operands []placement) geom.Transform {
	first := operands[0].transform
	frame := geom.Frame(first.Column(0), first.Column(1), first.Column(2), geom.Vec3{})
	inverse, ok := frame.Inverse()
	if graph.Upright(frame) || !ok || graph.Stretch(frame)*graph.Stretch(inverse) > 64 {
		return geom.Identity()
	}
	moved := make([]geom.Transform, len(operands))
	for i, o := range operands {
		t := o.transform.Then(inverse)
		var axes [3]geom.Vec3
		for k := range axes {
			column := t.Column(k)
			axis := column.MajorAxis()
			length := column.At(axis)
			if column.With(axis, 0).MaxAbs() > tolerance.Chain.Times(math.Abs(length)) {
				return geom.Identity()
			}
			if math.Abs(math.Abs(length)-1) < tolerance.Chain.Times(1) {
				length = math.Round(length)
			}
			axes[k] = axes[k].With(axis, length)
		}
		moved[i] = geom.Frame(axes[0], axes[1], axes[2], t.Column(3))
	}
	for i := range operands {
		operands[i].transform = moved[i]
	}
	return frame
}
