package orbit

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

const aspect = 1.5

var pole = geom.V(0, 0, 1)

// eachCamera tries cameras of both kinds and many sizes, each with a place in its picture.
func eachCamera(try func(c scene.Camera, at geom.Vec2)) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		size := math.Pow(10, float64(i%13-6))
		point := func() geom.Vec3 {
			return geom.V(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()).Scale(size)
		}
		try(scene.Camera{Eye: point(), Target: point(), FOV: 10 + 70*random.Float64(), Orthographic: i%2 == 0}, geom.V2(random.Float64(), random.Float64()))
	}
}

func expectAt(t *testing.T, c scene.Camera, p geom.Vec3, want geom.Vec2, within float64) {
	t.Helper()
	if got, ok := Project(c, aspect, p); !ok || !(got.Sub(want).Len() < within) {
		t.Fatalf("%+v shows %v at %v, want %v", c, p, got, want)
	}
}

func TestMatricesAgreeWithTheCamerasRays(t *testing.T) {
	eachCamera(func(c scene.Camera, at geom.Vec2) {
		p := c.Ray(at, aspect).At(2 * Distance(c))
		expectAt(t, c, p, at, 1e-9)
		m, q := Projection(c, aspect, Depths(c, geom.BoxOf(p).Grow(Distance(c)/10))), View(c).Point(p)
		row := func(i int) float64 {
			return float64(m[i])*q.X + float64(m[4+i])*q.Y + float64(m[8+i])*q.Z + float64(m[12+i])
		}
		got := geom.V2(0.5+row(0)/row(3)/2, 0.5-row(1)/row(3)/2)
		if got.Sub(at).Len() > 1e-5 || math.Abs(row(2)) >= row(3) {
			t.Fatalf("OpenGL would draw %v at %v, depth %g", at, got, row(2)/row(3))
		}
	})
}

func TestZoomKeepsWhatIsUnderTheCursor(t *testing.T) {
	eachCamera(func(c scene.Camera, at geom.Vec2) {
		zoomed := Zoom(c, at, aspect, 3)
		expectAt(t, zoomed, c.Ray(at, aspect).At(5*Distance(c)), at, 1e-9)
		expectAt(t, zoomed, c.Target, at.Lerp(geom.V2(0.5, 0.5), 3), 1e-9)
	})
}

func TestEndlessZoomLeavesAValidCamera(t *testing.T) {
	for _, factor := range []float64{4, 0.25} {
		c := scene.Camera{Eye: geom.V(4, 5, 6), Target: geom.V(1, 1, 1)}
		for range 2000 {
			c = Zoom(c, geom.V2(0.3, 0.3), aspect, factor)
		}
		if err := c.Validate(); err != nil {
			t.Error(err)
		}
	}
}

func TestPanFollowsTheCursor(t *testing.T) {
	eachCamera(func(c scene.Camera, at geom.Vec2) {
		expectAt(t, Pan(c, geom.V2(0.5, 0.5), at, aspect), c.Target, at, 1e-9)
	})
}

func TestTurnDragsTheNearSideAndStaysLevel(t *testing.T) {
	eachCamera(func(c scene.Camera, _ geom.Vec2) {
		near := c.Target.Lerp(c.Eye, 0.1)
		right, _ := Project(Turn(c, pole, 5, 0), aspect, near)
		down, _ := Project(Turn(c, pole, 0, 5), aspect, near)
		turned := Turn(Turn(c, pole, 70, 130), pole, -20, 100)
		if side, _, _ := turned.Axes(); right.X <= 0.5 || down.Y <= 0.5 || math.Abs(side.Z) > 1e-9 || math.Abs(Distance(turned)/Distance(c)-1) > 1e-9 {
			t.Fatalf("%+v: dragged to %v and %v, with the horizon along %v", c, right, down, side)
		}
	})
}

func TestOutsideTakesTheSamePicture(t *testing.T) {
	eachCamera(func(c scene.Camera, at geom.Vec2) {
		box := geom.BoxOf(c.Eye).Grow(9 * Distance(c))
		outside := Outside(c, box)
		expectAt(t, outside, c.Ray(at, aspect).At(Distance(c)), at, 1e-9)
		if box.Contains(outside.Eye) == c.Orthographic {
			t.Fatalf("%+v became %+v", c, outside)
		}
	})
}

func TestTextReadsBackAsTheSameCamera(t *testing.T) {
	eachCamera(func(c scene.Camera, at geom.Vec2) {
		c = Turn(c, pole, 0, 360*at.X)
		text := Text(c, pole) + "\nobjects: [{sphere: {radius: 1}}]"
		s, err := hewn.Open(t.Context(), "-", hewn.Options{Stdin: strings.NewReader(text)})
		if err != nil {
			t.Fatal(text, err)
		}
		expectAt(t, s.View(aspect), c.Ray(at, aspect).At(Distance(c)), at, 2e-3)
	})
}
