package customizer

import (
	"crypto/sha256"
	"sync"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/planar"
)

// Key is the hash of all that decides what is made.
type Key [sha256.Size]byte

// Made is the shape of one subtree of a model, or a material. It never changes once it is in a cache.
type Made struct {
	Key      Key
	Solid    csg.Solid
	Flat     planar.Region
	Material *material.Material
	// Parts is what it was made from. Facets and Warnings come of making it, and leave out those of the parts.
	Parts    []*Made
	Facets   float64
	Warnings []error
	// Parted, if not nil, tells where another version of the language would make it otherwise.
	Parted error
}

// Generation is all that one run has used.
type Generation map[Key]*Made

// History is what a cache keeps of a model: the generations of its last two runs that came to an end,
// and that of a later one that did not.
type History struct{ broken, last, beforeLast Generation }

// Find returns what any of the runs made under a key, or nil.
func (h History) Find(key Key) *Made {
	for _, g := range [...]Generation{h.last, h.beforeLast, h.broken} {
		if made := g[key]; made != nil {
			return made
		}
	}
	return nil
}

// Cache keeps shapes from one run of a file to the next, so that a subtree that has not changed is the
// same [csg.Solid], with all that has been computed from it. It holds the shapes of three runs at most,
// and those that they share only once. The zero value is ready, and runs may use it at the same time.
type Cache struct {
	mutex  sync.Mutex
	models map[string]History
}

// History returns what is kept of the named model.
func (c *Cache) History(model string) History {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.models[model]
}

// Add keeps the generation of a run, which must not change afterwards, and lets go of an older one.
func (c *Cache) Add(model string, g Generation, complete bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.models == nil {
		c.models = map[string]History{}
	}
	h := c.models[model]
	if complete {
		h = History{last: g, beforeLast: h.last}
	} else {
		h.broken = g
	}
	c.models[model] = h
}
