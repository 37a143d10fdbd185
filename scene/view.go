package scene

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// fill is the share of the picture's width or height that framed objects take.
const fill = 0.82

var standardViews = []struct {
	name     string
	from, up geom.Vec3
}{
	{"iso", geom.V(1, -1, 1), geom.V(0, 0, 1)},
	{"front", geom.V(0, -1, 0), geom.V(0, 0, 1)},
	{"back", geom.V(0, 1, 0), geom.V(0, 0, 1)},
	{"left", geom.V(-1, 0, 0), geom.V(0, 0, 1)},
	{"right", geom.V(1, 0, 0), geom.V(0, 0, 1)},
	{"top", geom.V(0, 0, 1), geom.V(0, 1, 0)},
	{"bottom", geom.V(0, 0, -1), geom.V(0, -1, 0)},
}

// DefaultCamera returns the view of a scene that has no camera: in perspective, from the front right
// and above, fitted to the objects.
func DefaultCamera() Camera { return Camera{Eye: geom.V(0.56, -0.83, 0.52), FOV: 22, Fit: true} }

// ViewNames returns the names that [StandardView] knows.
func ViewNames() []string {
	names := make([]string, len(standardViews))
	for i, view := range standardViews {
		names[i] = view.name
	}
	return names
}

// StandardView returns the fitted orthographic camera of a draughtsman's view, such as "front" (looking
// along +Y), "top" or "iso", and whether there is one of that name.
func StandardView(name string) (Camera, bool) {
	for _, view := range standardViews {
		if view.name == name {
			return Camera{Eye: view.from, Up: view.up, Orthographic: true, Fit: true}, true
		}
	}
	return Camera{}, false
}

// View returns the camera that takes the scene's picture, whose width is aspect times its height.
// If it is to fit the objects, it is placed so that it frames them throughout their motion.
func (s *Scene) View(aspect float64) Camera {
	camera := DefaultCamera()
	if s.Camera != nil {
		camera = *s.Camera
	}
	if !camera.Fit {
		return camera
	}
	return camera.Frame(s.outline(), aspect)
}

// Frame returns the camera moved, without turning, so that the points fill a picture whose width is
// aspect times its height, but for a margin.
func (c Camera) Frame(points []geom.Vec3, aspect float64) Camera {
	right, up, forward := c.Axes()
	local := func(p geom.Vec3) geom.Vec3 { return geom.V(p.Dot(right), p.Dot(up), p.Dot(forward)) }
	slopeY := c.Slope() * fill
	slopeX := slopeY * aspect
	// In perspective each side of the view is a plane pushed in until it touches a point. low and high
	// hold those planes' offsets.
	box := geom.BoxOf()
	low, high := geom.V2(math.Inf(1), math.Inf(1)), geom.V2(math.Inf(-1), math.Inf(-1))
	for _, p := range points {
		q := local(p)
		box = box.Extend(q)
		low = geom.V2(min(low.X, q.X+slopeX*q.Z), min(low.Y, q.Y+slopeY*q.Z))
		high = geom.V2(max(high.X, q.X-slopeX*q.Z), max(high.Y, q.Y-slopeY*q.Z))
	}
	if !box.IsFinite() || box.Min == box.Max {
		around := geom.BoxOf(geom.Vec3{})
		if box.IsFinite() {
			around = geom.BoxOf(points[0])
		}
		return c.Frame(corners(nil, around.Grow(max(1, around.Min.MaxAbs()*tolerance.Typed)), geom.Identity()), aspect)
	}
	target, size := box.Center(), box.Size()
	distance := max(size.X/slopeX, size.Y/slopeY) / 2
	if !c.Orthographic {
		target.X, target.Y = (low.X+high.X)/2, (low.Y+high.Y)/2
		distance = target.Z - min((low.X-high.X)/(2*slopeX), (low.Y-high.Y)/(2*slopeY))
	}
	if least := size.Z * 0.55; distance < least { // the eye would be among the points
		if c.Orthographic && distance > 0 {
			c.FOV = math.Atan(c.Slope()*distance/least) * 360 / math.Pi
		}
		distance = least
	}
	c.Target = right.Scale(target.X).Add(up.Scale(target.Y)).Add(forward.Scale(target.Z))
	c.Eye = c.Target.Sub(forward.Scale(distance))
	c.Fit = false
	return c
}
