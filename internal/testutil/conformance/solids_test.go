package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/octree"
)

// A subject is a solid whose answers are known by formula.
type subject struct {
	name  string
	solid csg.Solid
	// field is negative inside and positive outside. It changes by no more than the distance moved, so
	// a point where it is d is at least |d| from the surface.
	field  func(p geom.Vec3) float64
	volume float64
	// curvedArea is at least the area of the surfaces that are not flat.
	curvedArea float64
	// room holds the solid, and sets the scale.
	room geom.Box
	// mesh, if not nil, is all that the solid is made of, so that forms can start from it too.
	mesh *geom.Mesh
}

func boxField(b geom.Box, p geom.Vec3) float64 {
	beyond := b.Min.Sub(p).Max(p.Sub(b.Max))
	return max(beyond.X, beyond.Y, beyond.Z)
}

func subjects() []subject {
	var origin geom.Vec3
	room, unit := geom.Box{}.Grow(1.5), geom.Box{}.Grow(1)
	cube := csg.Box(unit.Min, unit.Max)
	rod := func(axis geom.Vec3) csg.Solid { return csg.Cylinder(axis.Scale(-2), axis.Scale(2), 0.6) }
	rodField := func(p geom.Vec3, axis int) float64 { return p.With(axis, 0).Len() - 0.6 }
	taxicab := func(p geom.Vec3) float64 { return (math.Abs(p.X) + math.Abs(p.Y) + math.Abs(p.Z) - 1) / math.Sqrt(3) }
	pocket := geom.BoxOf(geom.V(-0.5, -0.5, 0), geom.V(1, 0.5, 1))

	voxels, _ := octree.NewRegion(octree.Fit(unit, 2))
	voxels.Fill(octree.BoxBrush(geom.BoxOf(unit.Min, geom.V(0, 0, 1))), nil)
	voxels.Fill(octree.BoxBrush(geom.BoxOf(geom.V(0, 0, -1), unit.Max)), nil)

	all := []subject{
		{"nothing left", csg.Difference(cube, csg.Box(room.Min, room.Max)), func(geom.Vec3) float64 { return 1 }, 0, 0, room, nil},
		{"flush pocket", csg.Difference(cube, csg.Box(pocket.Min, pocket.Max)), func(p geom.Vec3) float64 {
			return max(boxField(unit, p), -boxField(geom.Box{Min: pocket.Min, Max: geom.V(9, 0.5, 9)}, p))
		}, 6.5, 0, room, nil},
		{"flush halves", csg.Union(csg.Box(unit.Min, geom.V(0.3, 1, 1)), csg.Box(geom.V(0.3, -1, -1), unit.Max)),
			func(p geom.Vec3) float64 { return boxField(unit, p) }, 8, 0, room, nil},
		{"cube cut by a plane", csg.Intersection(cube, csg.Halfspace(geom.V(1, 2, 2), 0)),
			func(p geom.Vec3) float64 { return max(boxField(unit, p), p.Dot(geom.V(1, 2, 2))/3) }, 4, 0, room, nil},
		{"mesh as a cavity", csg.Difference(csg.Box(unit.Grow(0.25).Min, unit.Grow(0.25).Max), csg.Mesh(shapes.Octahedron(2))),
			func(p geom.Vec3) float64 { return max(boxField(unit.Grow(0.25), p), -taxicab(p)) }, 15.625 - 4.0/3, 0, room, nil},
		{"voxels that share an edge", csg.Voxels(voxels), func(p geom.Vec3) float64 {
			return max(boxField(unit, p), min(max(p.X, p.Y), max(-p.X, -p.Y)))
		}, 4, 0, room, nil},
		{"napkin ring", csg.Difference(csg.Sphere(origin, 1), rod(geom.V(0, 0, 1))),
			func(p geom.Vec3) float64 { return max(p.Len()-1, -rodField(p, 2)) }, 4 * math.Pi / 3 * 0.512, 17, room, nil},
		{"three cylinders", csg.Intersection(rod(geom.V(1, 0, 0)), rod(geom.V(0, 1, 0)), rod(geom.V(0, 0, 1))),
			func(p geom.Vec3) float64 { return max(rodField(p, 0), rodField(p, 1), rodField(p, 2)) }, 8 * (2 - math.Sqrt2) * 0.216, 6, room, nil},
		{"torus", csg.Torus(1, 0.4), func(p geom.Vec3) float64 { return math.Hypot(p.XY().Len()-1, p.Z) - 0.4 }, 2 * math.Pi * math.Pi * 0.16, 16, room, nil},
		{"cone", csg.Cone(geom.V(0, 0, -1), geom.V(0, 0, 1), 1, 0),
			func(p geom.Vec3) float64 { return max(-1-p.Z, (2*p.XY().Len()+p.Z-1)/math.Sqrt(5)) }, 2 * math.Pi / 3, 7.1, room, nil},
	}
	all = append(all, meshSubjects()...)
	for seed := range uint64(3) {
		all = append(all, flushBoxes(seed))
	}
	// The same again: mirrored, turned, far from the origin and very small or large.
	random := shapes.Random(1)
	for i, s := range all {
		all = append(all, s.moved(random, []float64{1e-3, 1e3}[i%2]))
	}
	return all
}

// flushBoxes adds and removes random boxes with whole coordinates, so that many faces coincide. An
// array of unit cubes keeps track of the result.
func flushBoxes(seed uint64) subject {
	const side = 4
	random, s := shapes.Random(seed), subject{name: fmt.Sprint("flush boxes ", seed), room: geom.Box{Max: geom.V(side, side, side)}}
	var filled [side * side * side]bool
	unitCube := func(i int) geom.Box {
		corner := geom.V(float64(i%side), float64(i/side%side), float64(i/side/side))
		return geom.Box{Min: corner, Max: corner.Add(geom.V(1, 1, 1))}
	}
	for step := range 7 {
		box, add := unitCube(random.IntN(len(filled))).Union(unitCube(random.IntN(len(filled)))), step%3 != 2
		if add {
			s.solid = csg.Union(s.solid, csg.Box(box.Min, box.Max))
		} else {
			s.solid = csg.Difference(s.solid, csg.Box(box.Min, box.Max))
		}
		for i := range filled {
			if box.Contains(unitCube(i).Center()) {
				filled[i] = add
			}
		}
	}
	for _, full := range filled {
		if full {
			s.volume++
		}
	}
	room := s.room
	s.field = func(p geom.Vec3) float64 {
		toSolid, toEmpty := math.Inf(1), max(-boxField(room, p), 0)
		for i, full := range filled {
			if d := max(boxField(unitCube(i), p), 0); full {
				toSolid = min(toSolid, d)
			} else {
				toEmpty = min(toEmpty, d)
			}
		}
		return toSolid - toEmpty
	}
	return s
}

func (s subject) moved(random *rand.Rand, scale float64) subject {
	place := shapes.Rotation(random).Then(geom.Translate(shapes.Point(random, 20))).Then(geom.Scale(geom.V(scale, -scale, scale)))
	back, _ := place.Inverse()
	if s.mesh != nil {
		s.mesh = s.mesh.Transform(place)
	}
	return subject{
		mesh: s.mesh,
		name: s.name + ", moved", solid: s.solid.Transform(place), room: place.Box(s.room),
		field:  func(p geom.Vec3) float64 { return scale * s.field(back.Point(p)) },
		volume: s.volume * scale * scale * scale, curvedArea: s.curvedArea * scale * scale,
	}
}
