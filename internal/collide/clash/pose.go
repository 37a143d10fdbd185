package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// pose is how one body stands and moves at a time, as seen from another.
type pose struct {
	time  float64
	place geom.Transform
	// A point that is at x has the velocity drift + spin × x.
	drift, spin geom.Vec3
	// The moving body's own axis passes through center.
	center, axis geom.Vec3
}

// relativeMotion is the motion of a body, seen from a host that only spins.
type relativeMotion struct {
	host, body Motion
	reach      float64 // of the body from its own axis
}

func (r *relativeMotion) at(time float64) pose {
	p := pose{time: time, place: r.body.at(time), center: r.body.Center.Add(r.body.Slide.Scale(time)), axis: r.body.Axis}
	slide := r.body.Slide
	if r.host.Degrees != 0 {
		back := r.host.rotation(-time)
		p.place, p.center, p.axis, slide = p.place.Then(back), back.Point(p.center), back.Vector(p.axis), back.Vector(slide)
	}
	own, hosts := p.axis.Scale(r.body.radians()), r.host.Axis.Scale(r.host.radians())
	p.spin = own.Sub(hosts)
	p.drift = slide.Sub(own.Cross(p.center)).Add(hosts.Cross(r.host.Center))
	return p
}

func (p *pose) velocity(x geom.Vec3) geom.Vec3 { return p.drift.Add(p.spin.Cross(x)) }

// acceleration bounds that of some points: a part across the body's axis, and a part across the host's.
type acceleration struct{ own, hosts float64 }

// acceleration returns the bound for the body's points within radius of x, and within span of the pose's time.
func (r *relativeMotion) acceleration(p *pose, x geom.Vec3, radius, span float64) (a acceleration) {
	orbit := 0.0 // the points' speed about the body's axis
	if rate := math.Abs(r.body.radians()); rate != 0 {
		orbit = rate * min(r.reach, x.Sub(p.center).Cross(p.axis).Len()+radius)
		a.own = rate * orbit
	}
	if rate := math.Abs(r.host.radians()); rate != 0 { // Coriolis and centrifugal
		speed := orbit + r.body.Slide.Cross(r.host.Axis).Len()
		a.hosts = 2*rate*speed + rate*rate*(x.Sub(r.host.Center).Cross(r.host.Axis).Len()+radius+speed*span)
	}
	return a
}

// along bounds an acceleration in a direction that is fixed in the host. It is 0 along parallel axes.
func (r *relativeMotion) along(a acceleration, n geom.Vec3) float64 {
	switch {
	case a == acceleration{}:
		return 0
	case r.host.Degrees == 0:
		return a.own * n.Cross(r.body.Axis).Len()
	}
	tilt := n.Cross(r.host.Axis).Len()
	return a.hosts*tilt + a.own*min(1, tilt+r.host.Axis.Cross(r.body.Axis).Len())
}
