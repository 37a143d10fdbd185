package threemf

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/material"
)

// Options adjusts [Write].
type Options struct {
	// Name is the object's name, which a slicer shows.
	Name string
}

const (
	contentTypes = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`
	relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/` + usualModelPart + `" Type="` + modelRelationship + `"/>
</Relationships>
`
)

// Write writes a mesh as a 3MF of one object, in millimetres and full precision. Its materials become
// base materials, with their names and colours. The format asks for a closed mesh.
func Write(w io.Writer, mesh *geom.Mesh, options Options) error {
	return WriteObjects(w, []Object{{Name: options.Name, Mesh: mesh}})
}

// Object is a mesh under the name that a slicer shows.
type Object struct {
	// Name may be empty.
	Name string
	// Mesh should be closed.
	Mesh *geom.Mesh
}

// WriteObjects is [Write] for any number of objects, which may overlap. Empty ones are left out.
func WriteObjects(w io.Writer, objects []Object) error {
	for _, o := range objects {
		if err := o.Mesh.Validate(); err != nil {
			return err
		}
	}
	archive := zip.NewWriter(w)
	for _, part := range []struct {
		name  string
		write func(*meshio.Writer)
	}{
		{"[Content_Types].xml", func(out *meshio.Writer) { out.Text(contentTypes) }},
		{relationshipsPart, func(out *meshio.Writer) { out.Text(relationships) }},
		{usualModelPart, func(out *meshio.Writer) { writeModel(out, objects) }},
	} {
		// A fixed date makes equal models give equal files.
		member, err := archive.CreateHeader(&zip.FileHeader{Name: part.name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			return err
		}
		out := meshio.NewWriter(member).Text(xml.Header)
		part.write(out)
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeModel(out *meshio.Writer, objects []Object) {
	out.Text(`<model unit="millimeter" xml:lang="en-US" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">` + "\n")
	out.Text(`<metadata name="Application">Hewn</metadata>` + "\n<resources>\n")
	var items strings.Builder
	for i, o := range objects {
		if len(o.Mesh.Triangles) > 0 {
			writeObject(out, 2*i+1, o)
			fmt.Fprintf(&items, "<item objectid=\"%d\"/>\n", 2*i+1)
		}
	}
	if items.Len() == 0 {
		out.Text("</resources>\n<build/>\n</model>\n")
		return
	}
	out.Text("</resources>\n<build>\n" + items.String() + "</build>\n</model>\n")
}

// writeObject writes an object under an id, and its materials under the next.
func writeObject(out *meshio.Writer, id int, o Object) {
	mesh := o.Mesh
	indices := writeMaterials(out, id+1, mesh)
	out.Int(`<object id="`, id).Text(`" type="model" name="` + escape(cmp.Or(o.Name, "model")) + `"`)
	if len(indices) > 0 {
		out.Int(` pid="`, id+1).Text(`" pindex="0"`)
	}
	out.Text(">\n<mesh>\n<vertices>\n")
	for _, v := range mesh.Vertices {
		out.Float(`<vertex x="`, v.X).Float(`" y="`, v.Y).Float(`" z="`, v.Z).Text("\"/>\n")
	}
	out.Text("</vertices>\n<triangles>\n")
	for i, t := range mesh.Triangles {
		if halfedge.IsCollapsed(t) { // the format forbids it
			continue
		}
		out.Int(`<triangle v1="`, int(t[0])).Int(`" v2="`, int(t[1])).Int(`" v3="`, int(t[2]))
		if len(indices) > 1 {
			out.Int(`" pid="`, id+1).Int(`" p1="`, indices[mesh.Materials[i]])
		}
		out.Text("\"/>\n")
	}
	out.Text("</triangles>\n</mesh>\n</object>\n")
}

// writeMaterials returns the index of each material, including nil if it is mixed with others.
func writeMaterials(out *meshio.Writer, id int, mesh *geom.Mesh) map[*material.Material]int {
	used := meshio.UsedMaterials(mesh)
	if len(used) == 0 {
		return nil
	}
	if slices.Contains(mesh.Materials, nil) {
		used = append(used, nil)
	}
	indices := map[*material.Material]int{}
	out.Int(`<basematerials id="`, id).Text("\">\n")
	for i, m := range used {
		c := meshio.ColorOf(m)
		name := fmt.Sprintf("#%X", c[:3])
		indices[m] = i
		if m != nil && m.Name != "" {
			name = m.Name
		}
		out.Text(fmt.Sprintf("<base name=\"%s\" displaycolor=\"#%X\"/>\n", escape(name), c[:]))
	}
	out.Text("</basematerials>\n")
	return indices
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}
