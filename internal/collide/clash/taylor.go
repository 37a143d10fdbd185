package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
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

// lowerBound bounds sign·q from below where |δ| <= half. It is exact unless there are mixed terms.
func (q *quadratic) lowerBound(sign float64, half vec4) float64 {
	sum := sign * q.value
	for i, h := range half {
		slope, curvature := math.Abs(q.gradient[i]), sign*q.hessian[i][i]
		if slope < curvature*h {
			sum -= slope * slope / (2 * curvature)
		} else {
			sum += (curvature*h/2 - slope) * h
		}
		for j := range i {
			sum -= math.Abs(q.hessian[i][j]) * h * half[j]
		}
	}
	return sum
}

// taylorModel is a halfspace f <= 0 in one cell, where f is within errorBound of the quadratic. For a
// plane it is an affine form.
type taylorModel struct {
	quadratic
	errorBound     float64
	splitScore     vec4 // how much of the error halving each axis might remove
	body           int
	curved, convex bool
	spins          bool // some of the error is due to a spin
}

// interval returns bounds on f where |δ| <= half.
func (m *taylorModel) interval(half vec4) (low, high float64) {
	if m.curved {
		return m.lowerBound(1, half) - m.errorBound, m.errorBound - m.lowerBound(-1, half)
	}
	radius := m.gradient.abs().dot(half) + m.errorBound
	return m.value - radius, m.value + radius
}

// view is a cell as one body sees it.
type view struct {
	body int
	// dilation moves every halfspace outward.
	dilation float64
	// symmetric tells for the curves seen so far whether spin, in the scene's axes, carries them into themselves.
	spin      Motion
	symmetric map[*curve]bool
	basis     *geom.Transform // from the axes of the cells to those of the scene; nil if they are the same
	half      vec4
	box       geom.Box // holds the cell at all its times, at the body's place at time 0

	back       geom.Transform // undoes the motion at the cell's middle time
	center     geom.Vec3      // the cell's centre under back
	slidBack   geom.Vec3      // the same, leaving the spin out
	slide      geom.Vec3      // per unit of δ[3]
	velocity   geom.Vec3      // of the body at the centre, spin included
	axis       geom.Vec3
	spinError  float64 // bounds how far the spin takes a point off its linear path
	spinShares vec4    // the share of each axis in that
}

// set prepares the view of a cell whose points are taken to a box.
func (v *view) set(m Motion, c *cell, box geom.Box, speed float64) {
	middle, halfTime := (c.from+c.to)/2, (c.to-c.from)/2
	center, half := box.Center(), box.Size().Scale(0.5)
	v.half = join(half, halfTime*speed)
	v.back = m.back(middle)
	v.center = v.back.Point(center)
	v.slidBack = center.Sub(m.Slide.Scale(middle))
	v.box = m.rotatedBounds(widen(geom.Box{Min: v.slidBack, Max: v.slidBack}, half.Add(m.Slide.Abs().Scale(halfTime))), -middle, halfTime)
	if v.basis != nil {
		v.back = v.back.Then(*v.basis)
		v.center = v.basis.Point(v.center)
		v.box = v.basis.Box(v.box)
	}
	v.slide = m.Slide.Scale(1 / speed)
	v.velocity, v.axis, v.spinError = v.slide, m.Axis, 0
	if m.Degrees == 0 || halfTime == 0 {
		return
	}
	// A point at p+q from the spin's centre, turned back by θ, is at p + q - θ·axis×p + r, where r is
	// at right angles to the axis and |r| <= θ|q| + (θ²/2 + θ³/6)|p+q|, taking lengths across the axis.
	orbit := m.Axis.Cross(v.slidBack.Sub(m.Center))
	v.velocity = v.slide.Add(orbit.Scale(m.radians() / speed))
	angle := math.Abs(m.radians()) * halfTime
	across := half.Mul(m.across())
	drift := m.Slide.Cross(m.Axis).Len() * halfTime
	near := min(half.Len(), across.X+across.Y+across.Z) + drift
	far := orbit.Len() + near
	v.spinError = angle*near + angle*angle*(0.5+angle/6)*far
	v.spinShares = shares(join(across, angle*far+drift))
}

// shares scales v so that its greatest component is 1.
func shares(v vec4) vec4 {
	const leastDivisor = 1e-300 // has a finite inverse
	return vec4{}.plus(v, 1/max(v[0], v[1], v[2], v[3], leastDivisor))
}

// pullBack takes a gradient from the range of a transform to its domain: it applies the transpose.
func pullBack(t *geom.Transform, g geom.Vec3) geom.Vec3 {
	return geom.V(t[0][0]*g.X+t[1][0]*g.Y+t[2][0]*g.Z, t[0][1]*g.X+t[1][1]*g.Y+t[2][1]*g.Z, t[0][2]*g.X+t[1][2]*g.Y+t[2][2]*g.Z)
}

// planeModel sets m to the model of a plane.
func (v *view) planeModel(m *taylorModel, plane geom.Plane) {
	normal := pullBack(&v.back, plane.Normal)
	*m = taylorModel{body: v.body, spins: v.spinError > 0}
	m.value, m.gradient = plane.Distance(v.center)-v.dilation, join(normal, -normal.Dot(v.velocity))
	if v.spinError > 0 {
		m.errorBound = normal.Cross(v.axis).Len() * v.spinError
		m.splitScore = m.splitScore.plus(v.spinShares, m.errorBound)
	}
}

// planeInterval returns bounds on the distance from a plane over the cell.
func (v *view) planeInterval(plane geom.Plane) (low, high float64) {
	var m taylorModel
	v.planeModel(&m, plane)
	low, high = m.interval(v.half)
	return low, high + 2*v.dilation
}

// isInvariant reports whether the body's spin leaves a curve as it is.
func (v *view) isInvariant(s *curve) bool {
	if v.spin.Degrees == 0 {
		return true
	}
	symmetric, known := v.symmetric[s]
	if !known {
		symmetric = s.symmetric(v.spin)
		v.symmetric[s] = symmetric
	}
	return symmetric
}

// curveModel sets m to the model of a curve, or of its complement.
func (v *view) curveModel(m *taylorModel, s *curve, negated bool) {
	toOwn, center, velocity, spinError := s.toOwn, v.slidBack, v.slide, 0.0
	if !v.isInvariant(s) {
		toOwn, center, velocity, spinError = v.back.Then(s.toOwn), v.center, v.velocity, v.spinError
	} else if v.basis != nil {
		toOwn, center = v.basis.Then(toOwn), v.basis.Point(center)
	}
	u := s.toOwn.Point(center)
	sign := 1.0
	if negated {
		sign = -1
	}
	if v.dilation > 0 {
		grown, ok := s.grown(sign * v.dilation)
		if !ok {
			*m = taylorModel{quadratic: quadratic{value: -v.dilation}, body: v.body} // all of space
			return
		}
		s = &grown
	}
	value, own, hessian := s.taylor(u)
	gradient := pullBack(&toOwn, own).Scale(sign)
	*m = taylorModel{body: v.body, curved: true, convex: s.convex() && !negated, spins: spinError > 0}
	m.value, m.gradient = sign*value, join(gradient, -gradient.Dot(velocity))
	squares := 0.0 // of the entries of the Hessian in space
	for i := range 3 {
		c := toOwn.Column(i)
		row := pullBack(&toOwn, geom.V(hessian[0].Dot(c), hessian[1].Dot(c), hessian[2].Dot(c))).Scale(sign)
		m.hessian[i] = join(row, -row.Dot(velocity))
		m.hessian[3] = m.hessian[3].plus(m.hessian[i], -velocity.At(i))
		squares += row.Dot(row)
	}
	travel := velocity.Len() * v.half[3]
	distance := v.half.space().Len() + travel
	spin := gradient.Cross(v.axis).Len()*spinError + math.Sqrt(squares)*spinError*(distance+spinError/2)
	rest := s.remainder(u, distance+spinError)
	rounding := tolerance.Sum.Times(math.Abs(value) + m.gradient.abs().dot(v.half))
	m.errorBound = spin + rest + rounding
	m.splitScore = m.splitScore.plus(v.spinShares, spin).plus(shares(join(v.half.space(), travel+spinError)), rest)
}
