package eval

import (
	"fmt"
	"math"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

const (
	// A loop is refused early once it has taken this share of the limit on steps, and is on course for
	// hopelessFactor times that limit. The margins are for loops whose first passes are the heavy ones.
	trialShare     = 1.0 / 128
	hopelessFactor = 32
	// The cost of a pass is taken for the first few in every so many, which spares a tight loop the bookkeeping.
	sampledPasses, sampledEvery = 8, 64
)

// progress is how far a loop has come. Its measures are in steps.
type progress struct {
	pos          syntax.Pos
	passes, done int
	// modules is the number of calls of modules around the loop.
	modules                    int
	start, passStart, cheapest int64
}

// spent returns what counts against the limit on steps.
func (m *machine) spent() int64 { return m.steps + m.Work/workPerStep }

func (m *machine) enterLoop(at syntax.Pos, passes int) {
	now := m.spent()
	m.running = append(m.running, progress{at, passes, 0, m.modules, now, now, math.MaxInt64})
}

// endPass samples the cost of the innermost loop's pass of that index. Passes left out since the last
// sample count with it, and so never make it the cheapest by mistake.
func (m *machine) endPass(index int) {
	p, now := &m.running[len(m.running)-1], m.spent()
	p.done = index + 1
	p.cheapest = min(p.cheapest, now-p.passStart)
	p.passStart = now
}

func (m *machine) leaveLoop() { m.running = m.running[:len(m.running)-1] }

// forecast ends a run that is plainly too long. Each pass that a loop has left is taken to cost as much as
// its cheapest one so far or, until it has made two, as the loop now running in it. That is not assumed
// across the call of a module, whose result may serve again.
func (m *machine) forecast() {
	limit, inner := float64(m.limits.Steps), 0.0
	for i := len(m.running) - 1; i >= 0; i-- {
		p, pass := &m.running[i], 0.0
		if p.done >= 2 {
			pass = float64(p.cheapest)
		} else if i+1 < len(m.running) && m.running[i+1].modules == p.modules {
			pass = inner
		}
		inner = pass * float64(p.passes)
		if inner > hopelessFactor*limit && float64(m.spent()-p.start) > trialShare*limit {
			panic(&syntax.Error{Pos: p.pos, Err: fmt.Errorf("this loop would take about %.0e steps: %w", inner, m.tooManySteps())})
		}
	}
}

func (m *machine) tooManySteps() error {
	return input.Exceeded("the number of calls and loop passes", "steps", m.limits.Steps)
}
