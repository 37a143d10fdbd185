package scenefile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/splat"
)

var operationNames = map[graph.Kind]string{graph.Union: "union", graph.Intersection: "intersection", graph.Difference: "difference"}

// resolve is graph.Resolve, but leaves point clouds as they are.
func (e *encoder) resolve(n *graph.Node, tolerance float64) *graph.Node {
	if _, isCloud := n.Caster.(*splat.Cloud); isCloud {
		return n
	}
	resolved, err := graph.Resolve(e.ctx, n, tolerance)
	switch {
	case err == nil && n.HasDerived:
		e.warn("sweeps, hulls, Minkowski sums, terrain and voxels are written as the polyhedra that they give, without their settings")
	case errors.Is(err, csg.ErrPointCloud) && n.Kind != graph.Derived && n.Count <= float64(defaultLimits.Nodes):
		if n.Kind == graph.Placed {
			tolerance /= graph.Stretch(*n.Transform)
		}
		children := make([]*graph.Node, len(n.Children))
		for i, child := range n.Children {
			children[i] = e.resolve(child, tolerance)
		}
		return n.Over(children)
	case err != nil:
		e.fail(err)
		return graph.Nothing()
	}
	return resolved
}

var defaultLimits = input.Limits{}.WithDefaults()

func (e *encoder) countUses(n *graph.Node) {
	core, _, _ := graph.Unwrap(n)
	e.uses[core]++
	if e.uses[core] == 1 {
		for _, child := range core.Children {
			e.countUses(child)
		}
	}
}

// shape returns the mapping of a solid: its material, what it is, and its transform.
func (e *encoder) shape(n *graph.Node) (shape node) {
	e.fail(e.ctx.Err())
	e.depth++
	defer func() { e.depth-- }()
	if 2*e.depth > defaultLimits.Nesting {
		e.fail(fmt.Errorf("the solid is nested more than %d deep, which a scene file cannot be; give one operation many operands instead", e.depth-1))
	}
	if e.err != nil {
		return shape
	}
	core, place, style := graph.Unwrap(n)
	if m := soleMaterial(core.Mesh); m != nil {
		style.Material = m
	}
	if style.Material != nil {
		shape.set("material", textValue(e.material(style.Material)))
	}
	shape.setIf(style.HasCrease, "crease", numberValue(min(style.Crease, 180)))
	var bare node
	switch {
	case core.Kind == graph.Cone:
		bare, place = cone(core, place)
	case e.uses[core] > 1 && (core.Children != nil || core.Mesh != nil || core.Caster != nil):
		bare = mappingValue("use", textValue(e.define(core)))
	default:
		bare, place = e.bareShape(core, place)
	}
	shape.kind = mappingNode
	shape.items = append(shape.items, bare.items...)
	shape.setTransform(place)
	return shape
}

func (e *encoder) define(core *graph.Node) string {
	if e.defined[core] == "" {
		bare, place := e.bareShape(core, geom.Identity())
		bare.setTransform(place)
		e.defined[core] = "shape" + strconv.Itoa(len(e.defined)+1)
		e.defines.set(e.defined[core], bare)
	}
	return e.defined[core]
}

// bareShape returns the key that says what a node is, and the transform that then gives it its place.
func (e *encoder) bareShape(n *graph.Node, place geom.Transform) (node, geom.Transform) {
	var fields node
	switch n.Kind {
	case graph.Empty:
		return mappingValue("union", listValue()), place
	case graph.Box:
		fields.set("min", vectorValue(n.Bounds.Min))
		fields.set("max", vectorValue(n.Bounds.Max))
		return mappingValue("box", fields), place
	case graph.Sphere:
		fields.setVector("center", n.Center)
		fields.set("radius", numberValue(n.Radius))
		return mappingValue("sphere", fields), place
	case graph.Torus:
		fields.set("major", numberValue(n.Radius))
		fields.set("minor", numberValue(n.Radius2))
		return mappingValue("torus", fields), place
	case graph.Halfspace:
		fields.set("normal", vectorValue(n.Planes[0].Normal))
		fields.set("offset", numberValue(n.Planes[0].Offset))
		return mappingValue("halfspace", fields), place
	case graph.Convex, graph.Mesh:
		// An object's pattern would move with a translation of all of it.
		if prism, base, ok := asPrism(n); ok && (base == 0 || !e.whole[n]) {
			return mappingValue("extrude", prism), geom.Translate(geom.V(0, 0, base)).Then(place)
		}
		return mappingValue("model", textValue(e.mesh(n.Mesh))), place
	case graph.Derived:
		return mappingValue("model", textValue(e.cloud(n.Caster.(*splat.Cloud).Source))), place
	}
	return mappingValue(operationNames[n.Kind], listValue(e.operands(nil, n)...)), place
}

// operands appends those of an operation. A chain of one operation, as a loop builds it, becomes one list.
func (e *encoder) operands(list []node, n *graph.Node) []node {
	for i, child := range n.Children {
		if child.Kind == n.Kind && e.uses[child] == 1 && (i == 0 || n.Kind == graph.Union) {
			list = e.operands(list, child)
		} else {
			list = append(list, e.shape(child))
		}
	}
	return list
}

// cone returns a cone or a cylinder by its ends alone if they give exactly its place, and else upright
// with a transform.
func cone(n *graph.Node, place geom.Transform) (node, geom.Transform) {
	frameOf := func(from, to geom.Vec3) (frame geom.Transform, height float64) {
		core, frame, _ := graph.Unwrap(graph.Of(csg.Cone(from, to, n.Radius, n.Radius2)))
		return frame, core.Height
	}
	top := geom.V(0, 0, n.Height)
	from, to := place.Point(geom.Vec3{}), place.Point(top)
	rest := geom.Identity()
	if frame, height := frameOf(from, to); frame != place || height != n.Height {
		from, to = geom.Vec3{}, top
		upright, _ := frameOf(from, to)
		undo, _ := upright.Inverse() // it is a rotation
		rest = undo.Then(place)
	}
	fields := mappingValue("from", vectorValue(from))
	fields.set("to", vectorValue(to))
	if n.Radius == n.Radius2 {
		fields.set("radius", numberValue(n.Radius))
		return mappingValue("cylinder", fields), rest
	}
	fields.set("radius", numbersValue(n.Radius, n.Radius2))
	return mappingValue("cone", fields), rest
}

// asPrism returns the fields of an extrusion, and the height that it starts at, if n is a plain convex
// prism along Z. OpenSCAD's cylinders are, and would otherwise take a file each.
func asPrism(n *graph.Node) (fields node, base float64, ok bool) {
	mesh := n.Mesh
	if n.Kind != graph.Convex || len(mesh.Normals)+len(mesh.UVs) > 0 || hasMixedMaterials(mesh) {
		return fields, 0, false
	}
	base, top := n.Bounds.Min.Z, n.Bounds.Max.Z
	var corners []geom.Vec2
	above := map[geom.Vec2]bool{}
	for _, v := range mesh.Vertices {
		switch v.Z {
		case base:
			corners = append(corners, v.XY())
		case top:
			above[v.XY()] = true
		default:
			return fields, 0, false
		}
	}
	if len(corners) != len(above) || slices.ContainsFunc(corners, func(p geom.Vec2) bool { return !above[p] }) {
		return fields, 0, false
	}
	outline := listValue()
	for _, p := range polygon.Hull(corners) {
		outline.items = append(outline.items, numbersValue(p.X, p.Y))
	}
	fields.set("height", numberValue(top-base))
	fields.set("profile", mappingValue("polygon", outline))
	return fields, base, base+(top-base) == top
}

// setTransform gives a shape the plainest steps that make up t exactly.
func (n *node) setTransform(t geom.Transform) {
	shift, factors := t.Column(3), geom.V(t[0][0], t[1][1], t[2][2])
	steps := listValue()
	if t != geom.Scale(factors).Then(geom.Translate(shift)) {
		rows := listValue(numbersValue(t[0][:]...), numbersValue(t[1][:]...), numbersValue(t[2][:]...))
		n.set("transform", listValue(mappingValue("matrix", rows)))
		return
	}
	if factors != geom.V(1, 1, 1) {
		steps.items = append(steps.items, mappingValue("scale", vectorValue(factors)))
	}
	if shift != (geom.Vec3{}) {
		steps.items = append(steps.items, mappingValue("translate", vectorValue(shift)))
	}
	n.setIf(len(steps.items) > 0, "transform", steps)
}
