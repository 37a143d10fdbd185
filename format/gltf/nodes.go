package gltf

import (
	"cmp"
	"fmt"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/instance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// placed is a node and where it stands, in glTF's axes.
type placed struct {
	node  int
	world geom.Transform
}

func (r *reader) scene() (*scene.Scene, error) {
	roots, err := r.roots()
	if err != nil {
		return nil, err
	}
	var all []placed
	above := make([]bool, len(r.Nodes))
	for _, root := range roots {
		if all, err = r.walk(all, root, geom.Identity(), above, 1); err != nil {
			return nil, err
		}
	}
	result := &scene.Scene{}
	for _, p := range all {
		if r.Nodes[p.node].Mesh == nil {
			continue
		}
		if result.Objects, err = r.appendObjects(result.Objects, p); err != nil {
			return nil, err
		}
	}
	return result, r.stage(result, all)
}

// roots returns the default scene's nodes. A file that is only a library has its meshes shown as they are.
func (r *reader) roots() ([]int, error) {
	if len(r.Scenes) > 0 {
		chosen, err := entry(r.Scenes, r.Scene, "scene")
		if err != nil {
			return nil, err
		}
		return chosen.Nodes, nil
	}
	if len(r.Nodes) == 0 {
		for i := range r.Meshes {
			r.Nodes = append(r.Nodes, node{Mesh: new(i)})
		}
	}
	isChild := map[int]bool{}
	for _, n := range r.Nodes {
		for _, child := range n.Children {
			isChild[child] = true
		}
	}
	var roots []int
	for i := range r.Nodes {
		if !isChild[i] {
			roots = append(roots, i)
		}
	}
	return roots, nil
}

// walk appends a node and all below it. above marks the nodes on the way there.
func (r *reader) walk(all []placed, index int, parent geom.Transform, above []bool, depth int) ([]placed, error) {
	n, err := entry(r.Nodes, index, "node")
	if err != nil {
		return nil, err
	}
	limits := r.file.Limits()
	switch {
	case above[index]:
		return nil, fmt.Errorf("node %d is a descendant of itself", index)
	case depth > limits.Nesting:
		return nil, input.Exceeded("the depth of nodes", "nesting", limits.Nesting)
	case len(all) >= limits.Nodes: // a node may have only one parent, but files that share them are read
		return nil, input.Exceeded("the number of instances", "nodes", limits.Nodes)
	}
	if err := instance.Check(r.file, 1); err != nil {
		return nil, err
	}
	local := compose(geom.VecFrom(n.Translation), n.Rotation, geom.VecFrom(or(n.Scale, [3]float64{1, 1, 1})))
	if n.Matrix != nil {
		local = geom.TransformFrom(*n.Matrix)
	}
	world := local.Then(parent)
	all, r.world[index], above[index] = append(all, placed{index, world}), world, true
	for _, child := range n.Children {
		if all, err = r.walk(all, child, world, above, depth+1); err != nil {
			return nil, err
		}
	}
	above[index] = false
	return all, nil
}

// compose returns the transform that scales, turns by a quaternion and then moves.
func compose(move geom.Vec3, q [4]float64, scale geom.Vec3) geom.Transform {
	x, y, z, w := q[0], q[1], q[2], q[3]
	s := 0.0
	if norm := x*x + y*y + z*z + w*w; norm > 0 {
		s = 2 / norm
	}
	return geom.Frame(
		geom.V(1-s*(y*y+z*z), s*(x*y+z*w), s*(x*z-y*w)).Scale(scale.X),
		geom.V(s*(x*y-z*w), 1-s*(x*x+z*z), s*(y*z+x*w)).Scale(scale.Y),
		geom.V(s*(x*z+y*w), s*(y*z-x*w), 1-s*(x*x+y*y)).Scale(scale.Z),
		move)
}

func (r *reader) appendObjects(objects []scene.Object, p placed) ([]scene.Object, error) {
	n := &r.Nodes[p.node]
	solid, err := r.solid(p.node)
	if err != nil || solid.Bounds().IsEmpty() {
		return objects, err
	}
	if n.Skin != nil {
		if p.world, err = r.restPose(*n.Skin, p.world); err != nil {
			return nil, err
		}
	}
	copies, err := r.copies(n)
	if err != nil {
		return nil, fmt.Errorf("node %d: %w", p.node, err)
	}
	for _, local := range copies {
		object := scene.Object{Name: cmp.Or(n.Name, r.Meshes[*n.Mesh].Name), Solid: solid.Transform(yUp.Then(local).Then(p.world).Then(zUp))}
		if err := object.Solid.Err(); err != nil {
			return nil, fmt.Errorf("node %d: %w", p.node, err)
		}
		objects = append(objects, object)
	}
	return objects, nil
}

// restPose returns where a skinned mesh stands, unbent: it follows its first joint, not its own node.
func (r *reader) restPose(index int, own geom.Transform) (geom.Transform, error) {
	s, err := entry(r.Skins, index, "skin")
	if err != nil || len(s.Joints) == 0 {
		return own, err
	}
	r.file.Warnf(0, 0, "skinned meshes are read in the pose in which they were bound")
	joint, inScene := r.world[s.Joints[0]]
	if !inScene {
		return own, nil
	}
	if s.InverseBindMatrices == nil {
		return joint, nil
	}
	matrices, err := r.array(*s.InverseBindMatrices, 16)
	if err != nil || matrices.count == 0 {
		return joint, err
	}
	var unbind [16]float64
	for k := range unbind {
		unbind[k] = matrices.at(0, k)
	}
	return geom.TransformFrom(unbind).Then(joint), nil
}

// copies returns the places of a node's mesh within the node: one, unless it is instanced.
func (r *reader) copies(n *node) ([]geom.Transform, error) {
	if n.Extensions.Instancing == nil {
		return []geom.Transform{geom.Identity()}, nil
	}
	attributes := n.Extensions.Instancing.Attributes
	moves, movesErr := r.attribute(attributes, "TRANSLATION", 3, 0)
	turns, turnsErr := r.attribute(attributes, "ROTATION", 4, 0)
	scales, scalesErr := r.attribute(attributes, "SCALE", 3, 0)
	count := 1
	if first := cmp.Or(moves, turns, scales); first != nil {
		count = first.count
	}
	if err := cmp.Or(movesErr, turnsErr, scalesErr, instance.Check(r.file, float64(count))); err != nil {
		return nil, err
	}
	if turns != nil && turns.count != count || scales != nil && scales.count != count {
		return nil, fmt.Errorf("not all attributes have values for the %d instances", count)
	}
	all := make([]geom.Transform, count)
	for i := range all {
		move, turn, scale := geom.Vec3{}, [4]float64{}, geom.V(1, 1, 1)
		if moves != nil {
			move = moves.vec3(i)
		}
		if turns != nil {
			turn = [4]float64{turns.at(i, 0), turns.at(i, 1), turns.at(i, 2), turns.at(i, 3)}
		}
		if scales != nil {
			scale = scales.vec3(i)
		}
		all[i] = compose(move, turn, scale)
	}
	return all, nil
}
