package clash

import (
	"math"

	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// The unknowns of a linear program are the offset of a point of the first body from the cell's
// centre (0 to 3), that of the step from there to a point of the second body (4 to 6), and the objective:
// an upper bound on all the tangents, which is minimized.
const (
	objective = 7
	unknowns  = 8
)

type point [unknowns]float64

// theStep stands in place of a body for a tangent to the ball that holds the step. It has no model.
const theStep = 2

// on returns the offset of a body's point, or of the step.
func (z *point) on(body int) vec4 {
	switch body {
	case 0:
		return vec4(z[:4])
	case theStep:
		return vec4{z[4], z[5], z[6]}
	}
	return vec4{z[0] + z[4], z[1] + z[5], z[2] + z[6], z[3]}
}

// tangent is the linear function value + gradient·δ of a body's point. It stands for the model of that index.
type tangent struct {
	value    float64
	gradient vec4
	body     int
	model    int
}

func (t *tangent) normal() point {
	g := t.gradient
	switch t.body {
	case 0:
		return point{g[0], g[1], g[2], g[3], objective: -1}
	case theStep:
		return point{4: g[0], g[1], g[2], -1}
	}
	return point{g[0], g[1], g[2], g[3], g[0], g[1], g[2], -1}
}

// simplex finds the point of a box where the greatest of some tangents is least, by the dual simplex
// method, which lets tangents be added to a solved problem. It need not be exact: its point and its
// multipliers are both checked before anything is concluded from them.
type simplex struct {
	started bool
	// The active constraints: the index of a tangent or -1 for a wall of the box, with the right-hand
	// side, the multiplier and the column of the inverse matrix of each.
	active      [unknowns]int
	rhs         point
	multipliers point
	inverse     [unknowns]point
	z           point
}

func (s *simplex) start(first *tangent, half *point) {
	*s = simplex{started: true}
	normal := first.normal()
	for i := range objective {
		sign := -math.Copysign(1, normal[i])
		s.active[i], s.rhs[i] = -1, half[i]
		s.multipliers[i] = math.Abs(normal[i]) + tolerance.Perturbation*float64(3+i) // unequal, against cycling
		s.inverse[i][i], s.inverse[i][objective] = sign, sign*normal[i]
	}
	s.rhs[objective] = -first.value
	s.multipliers[objective] = 1
	s.inverse[objective][objective] = -1
}

// solve pivots until no constraint is violated by more than slack.
func (s *simplex) solve(tangents []tangent, half *point, slack float64) {
	if !s.started {
		s.start(&tangents[0], half)
	}
	for range 64 {
		s.z = point{}
		for i := range s.inverse {
			for k, x := range &s.inverse[i] {
				s.z[k] += x * s.rhs[i]
			}
		}
		worst, entering := slack, -1
		at := [3]vec4{s.z.on(0), s.z.on(1), s.z.on(theStep)}
		for i := range tangents {
			t := &tangents[i]
			if excess := t.value + t.gradient.dot(at[t.body]) - s.z[objective]; excess > worst {
				worst, entering = excess, i
			}
		}
		wall := -1
		for i := range objective {
			if excess := math.Abs(s.z[i]) - half[i]; excess > worst {
				worst, wall = excess, i
			}
		}
		var normal point
		pivoted := false
		if wall >= 0 {
			normal[wall] = math.Copysign(1, s.z[wall])
			pivoted = s.pivot(-1, &normal, half[wall])
		} else if entering >= 0 {
			normal = tangents[entering].normal()
			pivoted = s.pivot(entering, &normal, -tangents[entering].value)
		}
		if !pivoted {
			break
		}
	}
	for i := range objective {
		s.z[i] = min(half[i], max(-half[i], s.z[i]))
	}
}

// pivot makes normal·z <= rhs active, in place of the constraint whose multiplier runs out first.
func (s *simplex) pivot(index int, normal *point, rhs float64) bool {
	var direction point
	largest := 0.0
	for i := range s.inverse {
		for k, x := range &s.inverse[i] {
			direction[i] += x * normal[k]
		}
		if direction[i] > largest {
			largest = direction[i]
		}
	}
	leaving, ratio := -1, math.Inf(1)
	for i, x := range direction {
		if x > tolerance.Pivot*largest && s.multipliers[i]+tolerance.Perturbation < ratio*x { // of near ties, the largest pivot
			leaving, ratio = i, (s.multipliers[i]+tolerance.Perturbation)/x
		}
	}
	if leaving < 0 {
		return false
	}
	ratio = s.multipliers[leaving] / direction[leaving]
	column := s.inverse[leaving]
	for k := range column {
		column[k] /= direction[leaving]
	}
	for i, x := range direction {
		if x != 0 {
			for k, c := range &column {
				s.inverse[i][k] -= x * c
			}
			s.multipliers[i] = max(0, s.multipliers[i]-x*ratio)
		}
	}
	s.active[leaving] = index
	s.rhs[leaving] = rhs
	s.multipliers[leaving] = ratio
	s.inverse[leaving] = column
	return true
}
