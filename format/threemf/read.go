// Package threemf reads and writes the 3D Manufacturing Format, with the materials and production
// extensions that slicers use.
package threemf

import (
	"cmp"
	"io"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/instance"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

type reader struct {
	*archive
	root      *model
	models    map[string]*model // by key
	triangles int64
	objects   []scene.Object
}

// Read reads a 3MF's build, in millimetres. Each placed mesh becomes an object, and copies share the
// welded mesh. Colours and textures become materials. Supports and a slicer's modifiers are left out.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*scene.Scene, error) {
	file, err := input.From(r, "3MF", nil)
	if err != nil {
		return nil, err
	}
	in := reader{models: map[string]*model{}}
	if in.archive, err = openArchive(file); err != nil {
		return nil, err
	}
	name, err := in.rootName()
	if err != nil {
		return nil, err
	}
	if in.root, err = in.model(name); err != nil {
		return nil, err
	}
	if err := in.dropModifiers(); err != nil {
		return nil, err
	}
	build := &object{components: in.root.build}
	if len(build.components) == 0 && len(in.root.order) > 0 {
		file.Warnf(0, 0, "the build is empty, so the objects are read where they stand")
		build.components = in.root.unused()
	}
	if err := in.count(in.root, build, 0); err != nil {
		return nil, err
	}
	if err := instance.Check(file, build.instances); err != nil {
		return nil, file.Wrap(err)
	}
	unit := in.root.unit
	if err := in.place(in.root, build, "", geom.Scale(geom.V(unit, unit, unit))); err != nil {
		return nil, err
	}
	return &scene.Scene{Objects: in.objects}, nil
}

func (r *reader) model(name string) (*model, error) {
	if m := r.models[key(name)]; m != nil {
		return m, nil
	}
	part, err := r.part(name)
	if err != nil {
		return nil, err
	}
	m, err := readModel(part)
	r.models[key(name)] = m
	return m, err
}

// unused places each object that is no component of another.
func (m *model) unused() (all []placement) {
	used := map[int32]bool{}
	for _, o := range m.objects {
		for _, c := range o.components {
			used[c.object] = used[c.object] || c.part == ""
		}
	}
	for _, id := range m.order {
		if !used[id] {
			all = append(all, placement{object: id, transform: geom.Identity()})
		}
	}
	return all
}

// find returns the object that a placement in m refers to, and the model that holds it.
func (r *reader) find(m *model, p placement) (home *model, o *object, err error) {
	home = m
	if p.part != "" {
		if home, err = r.model(p.part); err != nil {
			return nil, nil, err
		}
	}
	o = home.objects[p.object]
	if o == nil {
		return nil, nil, m.file.ErrorAt(p.offset, "there is no object with the id %d", p.object)
	}
	return home, o, nil
}

// count sets the instances of o and all below it, visiting each object once.
func (r *reader) count(m *model, o *object, depth int) error {
	if most := r.file.Limits().Nesting; depth > most {
		return r.file.Wrap(input.Exceeded("the depth of components", "nesting", most))
	}
	total := 1.0
	o.instances = -1
	for _, p := range o.components {
		home, part, err := r.find(m, p)
		if err == nil && part.instances == 0 {
			err = r.count(home, part, depth+1)
		}
		if err != nil {
			return err
		}
		if part.instances < 0 {
			return m.file.ErrorAt(p.offset, "object %d is a component of itself", p.object)
		}
		total += part.instances
	}
	o.instances = total
	return nil
}

func (r *reader) place(m *model, o *object, name string, to geom.Transform) error {
	name = cmp.Or(name, o.name)
	if o.kind == "support" || o.kind == "solidsupport" || o.kind == "other" {
		r.file.Warnf(0, 0, "objects of the type %q are no part of the model, and are left out", o.kind)
		return nil
	}
	if len(o.mesh.Triangles) > 0 {
		if err := r.solidify(m, o); err != nil {
			return err
		}
		solid := o.solid.Transform(to)
		if err := solid.Err(); err != nil {
			return m.file.Wrap(err)
		}
		r.objects = append(r.objects, scene.Object{Name: name, Solid: solid})
	}
	for _, p := range o.components {
		home, part, err := r.find(m, p)
		if err == nil {
			err = r.place(home, part, cmp.Or(part.name, name), p.transform.Then(to))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) solidify(m *model, o *object) error {
	if o.solid != nil {
		return nil
	}
	r.triangles += int64(len(o.mesh.Triangles))
	if err := meshio.CheckCount(r.file, "triangles", r.triangles); err != nil {
		return r.file.Wrap(err)
	}
	if err := m.dress(r.archive, o); err != nil {
		return err
	}
	o.solid = new(csg.Mesh(o.mesh.Weld()))
	return nil
}
