package render

import (
	"cmp"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

// lens is a camera, made ready to turn places in the picture into rays.
type lens struct {
	eye  geom.Vec3
	axes sampling.Frame // right, up, forward
	// A place in pixels lies at corner + x*across + y*down: a direction in perspective, else an origin.
	corner, across, down geom.Vec3
	orthographic         bool
	radius, focus        float64
	pixel                float64 // the length of across
}

func newLens(c scene.Camera, width, height int) lens {
	right, up, forward := c.Axes()
	distance := c.Target.Sub(c.Eye).Len()
	l := lens{
		eye: c.Eye, axes: sampling.Frame{X: right, Y: up, Z: forward}, corner: forward,
		orthographic: c.Orthographic, radius: c.Aperture / 2, focus: cmp.Or(c.Focus, distance),
	}
	pixel := 2 * c.Slope() / float64(height)
	if c.Orthographic {
		l.corner, pixel = c.Eye, pixel*distance
	}
	l.pixel = pixel
	l.across, l.down = right.Scale(pixel), up.Scale(-pixel)
	l.corner = l.corner.Sub(l.across.Scale(float64(width) / 2)).Sub(l.down.Scale(float64(height) / 2))
	return l
}

// generateRay sets ray to the one through a place in the picture and the middle of the lens. Its direction
// has length 1.
func (l *lens) generateRay(ray *geom.Ray, x, y float64) {
	p := l.corner.Add(l.across.Scale(x)).Add(l.down.Scale(y))
	if l.orthographic {
		ray.Origin, ray.Dir = p, l.axes.Z
	} else {
		ray.Origin, ray.Dir = l.eye, p.Scale(1/p.Len())
	}
}

// blur moves a ray to another point of the lens, so that it still meets the same point in focus.
func (l *lens) blur(ray *geom.Ray, u geom.Vec2) {
	sharp := ray.At(l.focus / ray.Dir.Dot(l.axes.Z))
	ray.Origin = ray.Origin.Add(l.axes.World(sampling.Disc(u).Scale(l.radius).WithZ(0)))
	ray.Dir = sharp.Sub(ray.Origin).Unit()
}

// project returns the place in the picture of a point, unless that is not ahead of the eye.
func (l *lens) project(p geom.Vec3) (place geom.Vec2, ok bool) {
	if !l.orthographic {
		p = p.Sub(l.eye)
		ahead := p.Dot(l.axes.Z)
		if !(ahead > 0) {
			return place, false
		}
		p = p.Scale(1 / ahead)
	}
	p = p.Sub(l.corner)
	return geom.V2(p.Dot(l.across), p.Dot(l.down)).Scale(1 / l.across.Dot(l.across)), true
}

// pixelSize returns the width of a pixel at a distance along a ray.
func (l *lens) pixelSize(distance float64) float64 {
	if l.orthographic {
		return l.pixel
	}
	return l.pixel * distance
}
