package value

import (
	"fmt"
	"runtime"
	"slices"
	"weak"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/memory"
)

// sampleBytes is the mean distance between two samples, in bytes allocated.
const sampleBytes = 64 << 10

// census estimates the memory that one evaluation holds, as a sampling heap profiler does. It marks
// points along the bytes that the evaluation allocates, and keeps a weak pointer to each object that a
// point falls in. Those that survive a collection stand for the memory held. Values in the middle of an
// expression count too, which no walk from the variables could find.
//
// The points and the moments of judgement depend on the evaluation alone, and so does the verdict.
type census struct {
	untilSample int // bytes
	random      uint64
	samples     []sample
	// unjudged is the number of bytes sampled since the latest judgement.
	unjudged int64
}

type sample struct {
	object weak.Pointer[byte]
	bytes  int64
}

// sample records an object that has passed one or more points.
func (h *Heap) sample(object *byte) {
	s := sample{object: weak.Make(object)}
	for h.untilSample < 0 {
		// Uneven gaps keep a loop from falling in step with the points.
		h.random = Mix(h.random, 1)
		h.untilSample += sampleBytes/2 + int(h.random%sampleBytes)
		s.bytes += sampleBytes
	}
	if h.MaxBytes == 0 {
		return
	}
	h.samples = append(h.samples, s)
	h.unjudged += s.bytes
	if h.unjudged > h.MaxBytes/4 {
		h.unjudged = 0
		h.judge()
	}
}

// judge panics with a Fault if too much is held. Until a collection, garbage still counts.
func (h *Heap) judge() {
	if h.held() <= h.MaxBytes {
		return
	}
	runtime.GC()
	if h.held() > h.MaxBytes {
		panic(Fault{fmt.Errorf(`the model's values take up memory %w of %s; if that is meant, raise the limit "elements"`,
			input.ErrLimit, memory.Format(float64(h.MaxBytes)))})
	}
}

// held drops the samples that have been collected, and returns the bytes that the others stand for.
func (c *census) held() (bytes int64) {
	c.samples = slices.DeleteFunc(c.samples, func(s sample) bool { return s.object.Value() == nil })
	for _, s := range c.samples {
		bytes += s.bytes
	}
	return bytes
}
