package vox

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// node is a transform, a group or a shape of the scene graph.
type node struct {
	hidden   bool
	layer    int
	place    geom.Transform
	children []int
	models   []int // at most one
}

// instance is a model, and the transform from its own coordinates to the scene's.
type instance struct {
	model
	place geom.Transform
}

func (d *document) addNode(kind string, c *cursor) (err error) {
	id := c.int()
	n := node{hidden: c.dictionary()["_hidden"] == "1", layer: -1, place: geom.Identity()}
	frames := 0
	switch kind {
	case "nTRN":
		n.children = []int{c.int()}
		c.int() // reserved
		n.layer = c.int()
		frames = c.count(4)
		if frames > 0 {
			n.place, err = parsePlace(c.dictionary())
		}
	case "nGRP":
		for range c.count(4) {
			n.children = append(n.children, c.int())
		}
	case "nSHP":
		frames = c.count(8)
		if frames > 0 {
			n.models = []int{c.int()}
		}
	}
	if c.err != nil {
		return c.err
	}
	if _, taken := d.nodes[id]; taken {
		return fmt.Errorf("there is a node %d already", id)
	}
	d.nodes[id], d.animated = n, d.animated || frames > 1
	return err
}

// parsePlace reads a frame's rotation and translation. Two bits of the rotation give the column of the
// entry in the first row, two that in the second row, and three the signs of the rows.
func parsePlace(frame map[string]string) (geom.Transform, error) {
	place := geom.Identity()
	if text, ok := frame["_r"]; ok {
		bits, err := strconv.ParseUint(strings.TrimSpace(text), 10, 8)
		first, second := bits&3, bits>>2&3
		if err != nil || first == 3 || second == 3 || first == second {
			return place, fmt.Errorf("%s is not a rotation", input.Quote(text))
		}
		place = geom.Transform{}
		for row, column := range [3]uint64{first, second, 3 - first - second} {
			place[row][column] = 1 - 2*float64(bits>>(4+row)&1)
		}
	}
	if text, ok := frame["_t"]; ok {
		words := strings.Fields(text)
		for row := range 3 {
			if len(words) == 3 {
				if shift, err := strconv.ParseInt(words[row], 10, 32); err == nil {
					place[row][3] = float64(shift)
					continue
				}
			}
			return place, fmt.Errorf("the translation %s is not three whole numbers", input.Quote(text))
		}
	}
	return place, nil
}

// instances returns the visible models. Without a scene graph, that is the first, with its corner at the origin.
func (d *document) instances(limits input.Limits) ([]instance, error) {
	if len(d.nodes) == 0 {
		return []instance{{d.models[0], geom.Identity()}}, nil
	}
	// Nodes may be shared, so they are counted before they are unfolded.
	const inProgress = -1
	sizes := map[int]float64{}
	var count func(id, depth int) (float64, error)
	count = func(id, depth int) (float64, error) {
		n, exists := d.nodes[id]
		switch size, seen := sizes[id]; {
		case !exists:
			return 0, fmt.Errorf("the scene graph uses node %d, which is missing", id)
		case size == inProgress:
			return 0, fmt.Errorf("node %d of the scene graph contains itself", id)
		case seen:
			return size, nil
		case depth > limits.Nesting:
			return 0, input.Exceeded("the depth of the scene graph", "nesting", limits.Nesting)
		case len(n.models) > 0 && uint(n.models[0]) >= uint(len(d.models)):
			return 0, fmt.Errorf("node %d shows model %d, but there are only %d", id, n.models[0], len(d.models))
		}
		sizes[id] = inProgress
		total := 1.0
		for _, child := range n.children {
			size, err := count(child, depth+1)
			if err != nil {
				return 0, err
			}
			total += size
		}
		sizes[id] = total
		return total, nil
	}
	if total, err := count(0, 0); err != nil {
		return nil, err
	} else if total > float64(limits.Nodes) {
		return nil, input.Exceeded("the number of nodes in the scene graph", "nodes", limits.Nodes)
	}

	var all []instance
	var unfold func(id int, outer geom.Transform)
	unfold = func(id int, outer geom.Transform) {
		n := d.nodes[id]
		if n.hidden || d.hiddenLayers[n.layer] {
			return
		}
		place := n.place.Then(outer)
		for _, index := range n.models {
			m := d.models[index]
			pivot := geom.V(float64(m.size[0]/2), float64(m.size[1]/2), float64(m.size[2]/2))
			all = append(all, instance{m, geom.Translate(pivot.Neg()).Then(place)})
		}
		for _, child := range n.children {
			unfold(child, place)
		}
	}
	unfold(0, geom.Identity())
	return all, nil
}
