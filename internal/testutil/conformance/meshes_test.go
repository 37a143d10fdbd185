package conformance

import (
	"math"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// meshSubjects are meshes whose inside is in doubt, each of which stands for a union of boxes less a cavity.
func meshSubjects() (all []subject) {
	room, unit, core := geom.Box{}.Grow(1.5), geom.Box{}.Grow(1), geom.Box{}.Grow(0.5)
	low, high := geom.BoxOf(unit.Min, core.Max), geom.BoxOf(core.Min, unit.Max)
	left, right := geom.BoxOf(unit.Min, geom.V(0, 1, 1)), geom.BoxOf(geom.V(0, -1, -1), unit.Max)
	cube, inner := shapes.Cuboid(unit), shapes.Cuboid(core)
	hollow, overlapping := geom.Join(cube, shapes.Turned(inner)), geom.Join(shapes.Cuboid(low), shapes.Cuboid(high))
	inCube := func(p geom.Vec3) float64 { return boxField(unit, p) }
	inHollow := func(p geom.Vec3) float64 { return max(boxField(unit, p), -boxField(core, p)) }
	inEither := func(p geom.Vec3) float64 { return min(boxField(low, p), boxField(high, p)) }

	coil, inCoil := coiledBar()
	for _, c := range []struct {
		name   string
		mesh   *geom.Mesh
		field  func(geom.Vec3) float64
		volume float64
	}{
		{"overlapping shells", overlapping, inEither, 5.75},
		{"overlapping shells, one inside out", geom.Join(shapes.Cuboid(low), shapes.Turned(shapes.Cuboid(high))), inEither, 5.75},
		{"nested shells", geom.Join(cube, inner), inCube, 8},
		{"inside-out cube", shapes.Turned(cube), inCube, 8},
		{"inside-out hollow cube", shapes.Turned(hollow), inHollow, 7},
		{"two-sided hollow cube", geom.Join(hollow, shapes.Turned(hollow)).Weld(), inHollow, 7},
		{"self-crossing shell", coil, inCoil, 5.25},
		{"cube without a face", shapes.Without(cube, func(c geom.Vec3) bool { return c.Z > 0.99 }), inCube, 8},
		{"cube with an inner wall", geom.Join(shapes.Cuboid(left), shapes.Without(shapes.Cuboid(right), func(c geom.Vec3) bool { return c.X < 0.01 })), inCube, 8},
		{"cube with a fin", geom.Join(cube, shapes.Sheet(unit.Min, geom.V(2, 0, 0), geom.V(0, 1, 1), 1)), inCube, 8},
	} {
		all = append(all, subject{c.name, csg.Mesh(c.mesh), c.field, c.volume, 0, room, c.mesh})
	}
	block := geom.BoxOf(geom.V(-1.2, -1.2, 0), geom.V(1.2, 1.2, 1.2))
	return append(all, subject{
		name: "self-crossing shell as an operand", solid: csg.Intersection(csg.Mesh(coil), csg.Box(block.Min, block.Max)),
		field: func(p geom.Vec3) float64 { return max(inCoil(p), boxField(block, p)) }, volume: 2.625, room: room,
	})
}

// coiledBar returns a prism over a band that runs round a rectangle and on through its own start, and its field.
func coiledBar() (*geom.Mesh, func(geom.Vec3) float64) {
	outer := []geom.Vec2{{X: -1, Y: -0.5}, {X: 1, Y: -0.5}, {X: 1, Y: 1}, {X: -0.75, Y: 1}, {X: -0.75, Y: -1}}
	inner := []geom.Vec2{{X: -1, Y: 0}, {X: 0.5, Y: 0}, {X: 0.5, Y: 0.5}, {X: -0.25, Y: 0.5}, {X: -0.25, Y: -1}}
	m := &geom.Mesh{}
	quad := func(a, b, c, d uint32) { m.Triangles = append(m.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d}) }
	var boxes []geom.Box
	for i := range uint32(len(outer)) {
		m.Vertices = append(m.Vertices, outer[i].WithZ(-1), outer[i].WithZ(1), inner[i].WithZ(1), inner[i].WithZ(-1))
		if i > 0 {
			boxes = append(boxes, geom.BoxOf(m.Vertices[4*i-4:]...))
			for k := range uint32(4) {
				quad(4*i-4+k, 4*i+k, 4*i+(k+1)%4, 4*i-4+(k+1)%4)
			}
		}
	}
	quad(0, 1, 2, 3)
	quad(19, 18, 17, 16)
	return m, func(p geom.Vec3) float64 {
		least := math.Inf(1)
		for _, box := range boxes {
			least = min(least, boxField(box, p))
		}
		return least
	}
}
