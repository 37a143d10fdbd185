package scene

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

func TestMotionSpinsBeforeItTranslates(t *testing.T) {
	m := Motion{Spin: Spin{Axis: geom.V(0, 0, 1), Center: geom.V(1, 0, 0), Degrees: 180}, Translate: geom.V(0, 0, 4)}
	if got, want := m.At(0.5).Point(geom.V(2, 0, 0)), geom.V(1, 1, 2); got != want {
		t.Errorf("at half time the point is at %v, want %v", got, want)
	}
}

func TestBoundsFollowMotionAndSkipUnboundedObjects(t *testing.T) {
	s := Of(csg.Sphere(geom.Vec3{}, 1), csg.Halfspace(geom.V(0, 0, 1), -1))
	s.Objects[0].Motion.Translate = geom.V(2, 0, 0)
	if got, want := s.Bounds(1), geom.BoxOf(geom.V(1, -1, -1), geom.V(3, 1, 1)); got != want {
		t.Errorf("bounds are %v, want %v", got, want)
	}
}

// project returns where a camera shows p, from -1 to 1 across the picture.
func project(c Camera, p geom.Vec3, aspect float64) geom.Vec2 {
	right, up, forward := c.Axes()
	d := p.Sub(c.Eye)
	depth := d.Dot(forward)
	if c.Orthographic {
		depth = c.Target.Sub(c.Eye).Len()
	}
	return geom.V2(d.Dot(right)/aspect, d.Dot(up)).Scale(1 / (depth * c.Slope()))
}

func TestFrameShowsEveryPointAndWastesNoRoom(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	vec := func() geom.Vec3 { return geom.V(rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()) }
	for trial := range 200 {
		scale, offset, aspect := math.Pow(10, rng.Float64()*12-6), vec().Scale(5), 0.5+2*rng.Float64()
		points := make([]geom.Vec3, 20)
		for i := range points {
			points[i] = vec().Add(offset).Scale(scale)
		}
		c := Camera{Eye: vec(), Orthographic: trial%2 == 0}.Frame(points, aspect)
		reach := 0.0
		for _, p := range points {
			q := project(c, p, aspect)
			reach = max(reach, math.Abs(q.X), math.Abs(q.Y))
			ray := c.Ray(geom.V2(q.X+1, 1-q.Y).Scale(0.5), aspect)
			if to := p.Sub(ray.Origin); to.Cross(ray.Dir).Len() > 1e-9*scale || to.Dot(ray.Dir) <= 0 {
				t.Fatalf("trial %d: the ray through a point's place in the picture misses it", trial)
			}
		}
		if math.Abs(reach-fill) > 1e-6 {
			t.Fatalf("trial %d: the points reach %g of the way to the edge, want %g", trial, reach, fill)
		}
	}
}

func TestEveryViewOfDegenerateScenesIsValid(t *testing.T) {
	line := csg.Mesh(&geom.Mesh{Vertices: []geom.Vec3{{}, {Z: 1}}, Triangles: [][3]uint32{{0, 1, 1}}})
	for _, s := range []*Scene{Of(), Of(csg.Halfspace(geom.V(0, 0, 1), 0)), Of(line), Of(csg.Torus(2, 1))} {
		for _, name := range ViewNames() {
			camera, _ := StandardView(name)
			s.Camera = &camera
			if err := s.View(1.5).Validate(); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
