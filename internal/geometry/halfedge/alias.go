package halfedge

import "github.com/hewn3d/hewn/internal/container"

// Sets is [container.Sets].
type Sets = container.Sets

// Groups is [container.Groups].
type Groups = container.Groups

// NewSets is [container.NewSets].
func NewSets(n int) Sets { return container.NewSets(n) }

// Group is [container.Group].
func Group(keys []int32, count int) Groups { return container.Group(keys, count) }
