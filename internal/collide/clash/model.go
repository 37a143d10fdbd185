package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// vec4 is an offset from the centre of a cell. Time comes last, in units of distance: it is
// multiplied by the speed of the pair, which keeps the linear programs well scaled.
type vec4 [4]float64

func join(v geom.Vec3, time float64) vec4 { return vec4{v.X, v.Y, v.Z, time} }
func (v vec4) space() geom.Vec3           { return geom.V(v[0], v[1], v[2]) }
func (v vec4) dot(w vec4) float64         { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] + v[3]*w[3] }

func (v vec4) plus(w vec4, times float64) vec4 {
	return vec4{v[0] + times*w[0], v[1] + times*w[1], v[2] + times*w[2], v[3] + times*w[3]}
}

func (v vec4) abs() vec4 { return join(v.space().Abs(), math.Abs(v[3])) }

// quadratic is value + gradient·δ + δ·hessian·δ/2.
type quadratic struct {
	value    float64
	gradient vec4
	hessian  [4]vec4
}

func (q *quadratic) add(r *quadratic, times float64) {
	q.value += times * r.value
	q.gradient = q.gradient.plus(r.gradient, times)
	for i := range q.hessian {
		q.hessian[i] = q.hessian[i].plus(r.hessian[i], times)
	}
}

// at returns the value and the gradient at δ.
func (q *quadratic) at(delta vec4) (float64, vec4) {
	var change vec4
	for i, row := range &q.hessian {
		change[i] = row.dot(delta)
	}
	return q.value + q.gradient.dot(delta) + change.dot(delta)/2, q.gradient.plus(change, 1)
}

// least bounds sign·q from below where |δ| <= half. It is exact unless there are mixed terms.
func (q *quadratic) least(sign float64, half vec4) float64 {
	sum := sign * q.value
	for i, h := range half {
		slope, bend := math.Abs(q.gradient[i]), sign*q.hessian[i][i]
		if slope < bend*h {
			sum -= slope * slope / (2 * bend)
		} else {
			sum += (bend*h/2 - slope) * h
		}
		for j := range i {
			sum -= math.Abs(q.hessian[i][j]) * h * half[j]
		}
	}
	return sum
}

// model is a halfspace f <= 0 in one cell, where f is within doubt of the quadratic.
type model struct {
	quadratic
	doubt          float64
	blame          vec4 // how much of the doubt halving each axis might remove
	body           int
	curved, convex bool
	swerves        bool // some of the doubt is due to a spin
}

// span returns bounds on f where |δ| <= half.
func (m *model) span(half vec4) (low, high float64) {
	if m.curved {
		return m.least(1, half) - m.doubt, m.doubt - m.least(-1, half)
	}
	spread := m.gradient.abs().dot(half) + m.doubt
	return m.value - spread, m.value + spread
}

// view is a cell as one body sees it.
type view struct {
	body  int
	basis *geom.Transform // from the axes of the cells to those of the scene; nil if they are the same
	half  vec4
	box   geom.Box // holds the cell at all its times, at the body's place at time 0

	back      geom.Transform // undoes the motion at the cell's middle time
	center    geom.Vec3      // the cell's centre under back
	unslid    geom.Vec3      // the same, leaving the spin out
	slide     geom.Vec3      // per unit of δ[3]
	velocity  geom.Vec3      // of the body at the centre, spin included
	axis      geom.Vec3
	swerve    float64 // bounds how far the spin takes a point off its linear path
	swerveDue vec4    // the share of each axis in that
}

// look prepares the view of a cell that is widened by reach.
func (v *view) look(m Motion, c *cell, speed, reach float64) {
	middle, spread := (c.from+c.to)/2, (c.to-c.from)/2
	center, half := c.box.Center(), c.box.Grow(reach).Size().Scale(0.5)
	v.half, v.back = join(half, spread*speed), m.back(middle)
	v.center, v.unslid = v.back.Point(center), center.Sub(m.Slide.Scale(middle))
	v.box = m.turned(widen(geom.Box{Min: v.unslid, Max: v.unslid}, half.Add(m.Slide.Abs().Scale(spread))), -middle, spread)
	if v.basis != nil {
		v.back, v.center, v.box = v.back.Then(*v.basis), v.basis.Point(v.center), v.basis.Box(v.box)
	}
	v.slide = m.Slide.Scale(1 / speed)
	v.velocity, v.axis, v.swerve = v.slide, m.Axis, 0
	if m.Degrees == 0 || spread == 0 {
		return
	}
	// A point at p+q from the spin's centre, turned back by θ, is at p + q - θ·axis×p + r, where r is
	// at right angles to the axis and |r| <= θ|q| + (θ²/2 + θ³/6)|p+q|, taking lengths across the axis.
	tangent := m.Axis.Cross(v.unslid.Sub(m.Center))
	v.velocity = v.slide.Add(tangent.Scale(m.radians() / speed))
	angle, across, drift := math.Abs(m.radians())*spread, half.Mul(m.across()), m.Slide.Cross(m.Axis).Len()*spread
	near := min(half.Len(), across.X+across.Y+across.Z) + drift
	far := tangent.Len() + near
	v.swerve = angle*near + angle*angle*(0.5+angle/6)*far
	v.swerveDue = shares(join(across, angle*far+drift))
}

// shares scales v so that its greatest component is 1.
func shares(v vec4) vec4 { return vec4{}.plus(v, 1/max(v[0], v[1], v[2], v[3], 1e-300)) }

// pull takes a gradient from the far side of a transform to the near side.
func pull(t *geom.Transform, g geom.Vec3) geom.Vec3 {
	return geom.V(t[0][0]*g.X+t[1][0]*g.Y+t[2][0]*g.Z, t[0][1]*g.X+t[1][1]*g.Y+t[2][1]*g.Z, t[0][2]*g.X+t[1][2]*g.Y+t[2][2]*g.Z)
}

// flat sets m to the model of a plane.
func (v *view) flat(m *model, plane geom.Plane) {
	normal := pull(&v.back, plane.Normal)
	*m = model{body: v.body, swerves: v.swerve > 0}
	m.value, m.gradient = plane.Distance(v.center), join(normal, -normal.Dot(v.velocity))
	if v.swerve > 0 {
		m.doubt = normal.Cross(v.axis).Len() * v.swerve
		m.blame = m.blame.plus(v.swerveDue, m.doubt)
	}
}

// bent sets m to the model of a curve, or of its complement.
func (v *view) bent(m *model, s *curve, negated bool) {
	toOwn, center, velocity, swerve := s.toOwn, v.unslid, v.slide, 0.0
	if !s.steady {
		toOwn, center, velocity, swerve = v.back.Then(s.toOwn), v.center, v.velocity, v.swerve
	} else if v.basis != nil {
		toOwn, center = v.basis.Then(toOwn), v.basis.Point(center)
	}
	u, sign := s.toOwn.Point(center), 1.0
	if negated {
		sign = -1
	}
	value, own, hessian := s.taylor(u)
	gradient := pull(&toOwn, own).Scale(sign)
	*m = model{body: v.body, curved: true, convex: s.convex() && !negated, swerves: swerve > 0}
	m.value, m.gradient = sign*value, join(gradient, -gradient.Dot(velocity))
	bend := 0.0
	for i := range 3 {
		c := toOwn.Column(i)
		row := pull(&toOwn, geom.V(hessian[0].Dot(c), hessian[1].Dot(c), hessian[2].Dot(c))).Scale(sign)
		m.hessian[i] = join(row, -row.Dot(velocity))
		m.hessian[3] = m.hessian[3].plus(m.hessian[i], -velocity.At(i))
		bend += row.Dot(row)
	}
	travel := velocity.Len() * v.half[3]
	distance := v.half.space().Len() + travel
	spin := gradient.Cross(v.axis).Len()*swerve + math.Sqrt(bend)*swerve*(distance+swerve/2)
	rest := s.remainder(u, distance+swerve)
	rounding := 0x1p-50 * (math.Abs(value) + m.gradient.abs().dot(v.half))
	m.doubt = spin + rest + rounding
	m.blame = m.blame.plus(v.swerveDue, spin).plus(shares(join(v.half.space(), travel+swerve)), rest)
}
