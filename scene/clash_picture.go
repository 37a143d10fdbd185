package scene

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// ShowContacts returns a still scene for a picture of what [Scene.Clash] found: the moment of the
// first contact that is not resting, with a red mark on each contact of that moment. The objects that
// meet are see-through blue and teal, any volume that they share is red, and the rest are pale grey.
// If all the contacts are resting, they are marked in yellow at time 0.
func (s *Scene) ShowContacts(ctx context.Context, contacts []Contact) (*Scene, error) {
	shown, time := firstContacts(contacts)
	roles := map[int]*material.Material{}
	bystander := tinted(0.68, 0.69, 0.72, 0)
	if len(shown) > 0 {
		bystander.Transparency = 0.75
	}
	tints := [2]*material.Material{tinted(0.2, 0.46, 0.85, 0.7), tinted(0.12, 0.68, 0.6, 0.7)}
	for _, c := range shown {
		for _, ends := range [2][2]int{{c.A, c.B}, {c.B, c.A}} {
			if roles[ends[0]] == nil && roles[ends[1]] == tints[0] {
				roles[ends[0]] = tints[1]
			} else if roles[ends[0]] == nil {
				roles[ends[0]] = tints[0]
			}
		}
	}
	still := diagram(s.Camera)
	for i, o := range s.Objects {
		n, err := graph.Resolve(ctx, graph.Of(o.At(time)), 0)
		if err != nil {
			return nil, err
		}
		if roles[i] == nil {
			roles[i] = bystander
		}
		still.Objects = append(still.Objects, Object{Name: o.Name, Solid: csg.Solid(graph.Wrap(n)).Repaint(nil)})
	}
	size := still.Bounds(0).Size().MaxAbs()
	var marks []Object
	for _, c := range shown {
		marks = append(marks, Object{Solid: mark(c, size)})
		if c.Kind == Overlapping && time == 0 {
			shared := csg.Intersection(still.Objects[c.A].Solid, still.Objects[c.B].Solid)
			if empty, err := csg.IsEmpty(ctx, shared, c.Tolerance); err == nil && !empty && shared.Bounds().IsFinite() {
				marks = append(marks, Object{Solid: enlarged(shared).WithMaterial(glowing(0.85, 0.05, 0.05))})
			}
		}
	}
	for i := range still.Objects {
		still.Objects[i].Solid = still.Objects[i].Solid.WithMaterial(roles[i])
	}
	still.Objects = append(still.Objects, marks...)
	return still, ctx.Err()
}

// sameMoment is the time within which a picture shows contacts together.
const sameMoment = 100 * tolerance.ContactTime

// firstContacts returns the contacts to be shown, and their time.
func firstContacts(contacts []Contact) (first []Contact, time float64) {
	time = math.Inf(1)
	for _, c := range contacts {
		if c.Kind != Resting {
			time = min(time, c.Time)
		}
	}
	if time > 1 {
		return contacts, 0
	}
	return slices.DeleteFunc(slices.Clone(contacts), func(c Contact) bool { return c.Kind == Resting || c.Time > time+sameMoment }), time
}

func tinted(r, g, b, transparency float64) *material.Material {
	m := material.New(material.FromSRGB(r, g, b))
	m.Transparency, m.Specular = transparency, 0
	return m
}

func glowing(r, g, b float64) *material.Material {
	m := tinted(r, g, b, 0)
	m.Emission = m.Color.Scale(0.4)
	return m
}

// diagram returns an empty scene in plain light. The studio's soft shadows would cost many rays at
// each of the layers that are seen through.
func diagram(camera *Camera) *Scene {
	return &Scene{
		Camera: camera, Background: new(material.Gray(0.92)), Ambient: material.Gray(0.4), Picture: Picture{Samples: 4},
		Lights: []Light{Sun{Direction: geom.V(0.25, 0.6, -1), Color: material.Gray(0.8)}},
	}
}

// mark returns a glowing bead with three rings about it, for a scene of the given size.
func mark(c Contact, size float64) csg.Solid {
	if !(size > 0) || math.IsInf(size, 0) {
		size = 1
	}
	glow := glowing(0.95, 0.05, 0.05)
	if c.Kind == Resting {
		glow = glowing(0.85, 0.6, 0.02)
	}
	ring := csg.Torus(size/26, size/500)
	return csg.Union(csg.Sphere(geom.Vec3{}, size/110), ring,
		ring.Transform(geom.Rotate(geom.V(1, 0, 0), 90)), ring.Transform(geom.Rotate(geom.V(0, 1, 0), 90)),
	).Transform(geom.Translate(c.Point)).WithMaterial(glow)
}

// enlarged enlarges and shifts a solid a little, so that its faces do not fight with those it was cut from.
func enlarged(s csg.Solid) csg.Solid {
	const growth, shift = 1.001, 1e-5 // too little to be seen
	center := s.Bounds().Center()
	nudge := geom.V(1, -2, 3).Scale(shift * s.Bounds().Size().MaxAbs())
	return s.Transform(geom.Translate(center.Neg()).Then(geom.Scale(geom.V(growth, growth, growth))).Then(geom.Translate(center.Add(nudge))))
}
