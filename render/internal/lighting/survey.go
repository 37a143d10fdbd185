package lighting

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// Traits tells what kinds of material a solid has.
type Traits uint8

// The traits.
const (
	// Emissive solids give off light.
	Emissive Traits = 1 << iota
	// Clear solids let light through.
	Clear
	// Faceted solids have, or may come to have, a mesh or a polyhedron in them.
	Faceted
	// OwnNormals marks a mesh that says how it is to be smoothed.
	OwnNormals
	// Creased solids have, or may come to have, a crease angle.
	Creased
)

// Survey looks through solids' graphs, and visits a shared part once.
type Survey map[*graph.Node]Traits

// TraitsOf returns the traits of a material, which may be nil.
func TraitsOf(m *material.Material) (traits Traits) {
	if m != nil && m.Emission.Luminance() > 0 {
		traits |= Emissive
	}
	if m != nil && (m.Transmission > 0 || m.Transparency > 0) {
		traits |= Clear
	}
	return traits
}

// Traits returns the traits found anywhere in n.
func (s Survey) Traits(n *graph.Node) Traits {
	if n.Kind == graph.Derived {
		return Faceted | Creased
	}
	if n.Mesh == nil && len(n.Children) == 0 {
		return 0
	}
	traits, known := s[n]
	if known {
		return traits
	}
	traits = TraitsOf(n.Style.Material)
	if n.Style.Crease > 0 {
		traits |= Creased
	}
	for _, child := range n.Children {
		traits |= s.Traits(child)
	}
	if n.Mesh != nil {
		traits |= Faceted
		for _, m := range n.Mesh.Materials {
			traits |= TraitsOf(m)
		}
		if n.Mesh.Normals != nil {
			traits |= OwnNormals
		}
	}
	s[n] = traits
	return traits
}

// Every vertex of a path weighs every emitter, so beyond mostEmitters neighbours are merged. Lamps beyond
// mostFound get no emitter, and light only the paths that happen to meet them.
const mostEmitters, mostFound = 48, 1 << 16

// Emitters returns emitters around the parts of the solids that give off light. plain is the material of
// parts that have none.
func (s Survey) Emitters(solids []*graph.Node, plain *material.Material) (emitters []Emitter) {
	for _, n := range solids {
		emitters = s.findEmitters(emitters, n, geom.Identity(), plain)
	}
	emitters = slices.DeleteFunc(emitters, func(g Emitter) bool { return !(g.power > 0) || math.IsInf(g.power, 0) })
	return mergeEmitters(emitters, mostEmitters)
}

func (s Survey) findEmitters(emitters []Emitter, n *graph.Node, place geom.Transform, outer *material.Material) []Emitter {
	lit := TraitsOf(outer)&Emissive != 0
	switch {
	case len(emitters) >= mostFound || !lit && s.Traits(n)&Emissive == 0:
		return emitters
	case n.Kind == graph.Placed:
		place = n.Transform.Then(place)
	case n.Kind == graph.Styled && n.Style.Material != nil:
		outer = n.Style.Material
	case n.Mesh != nil && n.Mesh.Materials != nil:
		return meshEmitters(emitters, n.Mesh, place, outer)
	case !lit || n.Kind == graph.Union || n.Kind == graph.Styled:
	case n.Kind == graph.Sphere && math.Pow(graph.Stretch(place), 3) < 1.5*math.Abs(place.Det()):
		return append(emitters, ballEmitter(place.Point(n.Center), n.Radius*graph.Stretch(place), outer.Emission.Luminance()))
	case n.Bounds.IsFinite():
		return append(emitters, boxEmitter(n.Bounds, place, outer.Emission.Luminance()))
	}
	for _, child := range n.Children {
		emitters = s.findEmitters(emitters, child, place, outer)
	}
	return emitters
}

// meshEmitters appends an emitter for each run of glowing triangles that touch.
func meshEmitters(emitters []Emitter, mesh *geom.Mesh, place geom.Transform, outer *material.Material) []Emitter {
	run, luminance := geom.BoxOf(), 0.0
	for i, m := range mesh.Materials {
		if m == nil {
			m = outer
		}
		if TraitsOf(m)&Emissive == 0 {
			continue
		}
		box := geom.BoxOf(mesh.Triangle(i))
		if !run.IsEmpty() && !run.Overlaps(box) && len(emitters) < mostFound {
			emitters, run = append(emitters, boxEmitter(run, place, luminance)), geom.BoxOf()
		}
		run, luminance = run.Union(box), m.Emission.Luminance()
	}
	if run.IsEmpty() {
		return emitters
	}
	return append(emitters, boxEmitter(run, place, luminance))
}

// mergeEmitters halves the emitters across their longest extent until each part has room for one.
func mergeEmitters(emitters []Emitter, room int) []Emitter {
	if len(emitters) <= room {
		return emitters
	}
	all, power := geom.BoxOf(), 0.0
	for _, g := range emitters {
		power += g.power
		if g.ball {
			all = all.Union(geom.BoxOf(g.center).Grow(g.radius))
		} else {
			all = all.Union(g.place.Box(g.box))
		}
	}
	if room == 1 {
		merged := boxEmitter(all, geom.Identity(), 1)
		merged.power = power
		return []Emitter{merged}
	}
	axis := all.Size().MajorAxis()
	slices.SortStableFunc(emitters, func(a, b Emitter) int { return cmp.Compare(a.center.At(axis), b.center.At(axis)) })
	return slices.Concat(mergeEmitters(emitters[:len(emitters)/2], room/2), mergeEmitters(emitters[len(emitters)/2:], room-room/2))
}
