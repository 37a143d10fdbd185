// Package formats holds the table of file formats, and opens and saves scenes by it. To add a format,
// give it a package under format and a row in [All].
package formats

import (
	"io"
	"path"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/format/binvox"
	"github.com/hewn3d/hewn/format/gltf"
	"github.com/hewn3d/hewn/format/hwn"
	"github.com/hewn3d/hewn/format/las"
	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/octomap"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/format/pcd"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/format/vox"
	"github.com/hewn3d/hewn/format/xyz"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/scene"
)

// Format is a row of the table of formats.
type Format struct {
	// Name is what people call the format.
	Name string
	// Endings are in lower case, with the dot.
	Endings []string

	// sniff tells from the start of the content whether a file is of this format.
	sniff sniffer
	read  reader

	// A format that is written has one of these, by whether it holds just triangles.
	writeMesh  func(*saving, io.Writer, *geom.Mesh) error
	writeScene func(*saving, io.Writer, *scene.Scene) error
	// writePoints is set for a mesh format that also holds a point cloud.
	writePoints func(*saving, io.Writer, *geom.PointCloud) error

	// storesFloat32 formats round coordinates, and storesShading ones keep normals and texture coordinates.
	storesFloat32, storesShading bool
	// storesOrigin formats place a mesh by an offset in 64 bits, and storesScene ones keep lights, camera and motion.
	storesOrigin, storesScene bool
	// unit, if not zero, is that of the numbers that are read and written.
	unit scene.Unit
	// variantEnding, if not empty, asks for the format's other form: ASCII STL, or JSON for glTF and scenes.
	variantEnding string
}

type reader func(*opening, *input.File) (*scene.Scene, error)

// Writes tells whether files of the format can be written. All can be read.
func (f *Format) Writes() bool { return f.writeMesh != nil || f.writeScene != nil }

// All is the table of formats, by name. Where several might fit a file, that is the order of trial.
var All = []*Format{
	{
		Name: "3MF", Endings: []string{".3mf"}, sniff: bySignature("PK\x03\x04"),
		read: partsReader(threemf.Read), writeMesh: write3MF,
		unit: scene.Millimetre,
	},
	{
		Name: "binvox", Endings: []string{".binvox"}, sniff: bySignature(binvox.Signature),
		read: voxelReader(binvox.Read), writeScene: voxelWriter{write: binvox.Write, maxDepth: binvox.MaxDepth}.writeScene,
	},
	{
		Name: "CSV", Endings: []string{".csv"}, sniff: byEndingOnly,
		read: pointsReader(xyz.Read), writeScene: pointsWriter("CSV", xyz.WriteCSV),
	},
	{
		Name: "DXF", Endings: []string{".dxf"}, sniff: byPattern(likely, `(?m)^\s*0\s*\n\s*SECTION\s*$`),
		read: readDXF, writeScene: writeDXF,
	},
	{
		Name: "glTF", Endings: []string{".gltf", ".glb"}, sniff: sniffGLTF,
		read: partsReader(withoutAssets(gltf.Read)), writeMesh: writeGLTF,
		storesFloat32: true, storesShading: true, storesOrigin: true, unit: scene.Metre, variantEnding: ".gltf",
	},
	{
		Name: "Hewn scene", Endings: []string{".yaml", ".yml", ".json"}, sniff: sniffScene,
		read: readScene, writeScene: writeScene,
		storesScene: true, variantEnding: ".json",
	},
	{
		Name: "Hewn voxels", Endings: []string{".hwn"}, sniff: bySignature(hwn.Signature),
		read: voxelReader(hwn.Read), writeScene: voxelWriter{write: hwn.Write, maxDepth: octree.MaxDepth}.writeScene,
	},
	{
		Name: "LAS", Endings: []string{".las"}, sniff: bySignature("LASF"),
		read: pointsReader(las.Read),
	},
	{
		Name: "MagicaVoxel", Endings: []string{".vox"}, sniff: bySignature(vox.Signature),
		read: voxelReader(vox.Read), writeScene: voxelWriter{write: vox.Write, maxDepth: octree.MaxDepth}.writeScene,
	},
	{
		Name: "OBJ", Endings: []string{".obj"}, sniff: byPattern(likely, `(?im)^\s*(v(\s+[-+.,\de]+){3}|mtllib\s)`),
		read: meshReader(withoutAssets(obj.Read)), writeMesh: writeOBJ,
		storesShading: true,
	},
	{
		Name: "OctoMap", Endings: []string{".bt"}, sniff: bySignature(octomap.Signature),
		read: voxelReader(octomap.Read), writeScene: voxelWriter{write: octomap.Write, maxDepth: 16, snapped: true}.writeScene,
	},
	{
		Name: "OFF", Endings: []string{".off", ".coff", ".noff"}, sniff: byPattern(certain, `(?i)^(\s|#.*\n)*(ST)?[CN4]*OFF(\s|#.*\n)*\d+\s+\d`),
		read: meshReader(off.Read), writeMesh: writeOFF,
	},
	{
		Name: "OpenSCAD", Endings: []string{".scad"}, sniff: sniffSCAD,
		read: readSCAD,
	},
	{
		Name: "PCD", Endings: []string{".pcd"}, sniff: byPattern(certain, `^(\s|#.*\n)*(VERSION\s.*\s+)?(FIELDS|COLUMNS)\s`),
		read: pointsReader(pcd.Read),
	},
	{
		Name: "PLY", Endings: []string{".ply"}, sniff: byPattern(certain, `(?i)^\s*ply\s*\n`),
		read: readPLY, writeMesh: writePLY, writePoints: writePLYPoints,
	},
	{
		Name: "Quake map", Endings: []string{".map"}, sniff: byPattern(certain, `^(\s|//.*\n)*\{(\s|//.*\n)*"[^"\n]*"[ \t]+"`),
		read: readQuakeMap,
	},
	{
		Name: "STL", Endings: []string{".stl", ".stla", ".stlb"}, sniff: sniffSTL,
		read: meshReader(stl.Read), writeMesh: writeSTL,
		storesFloat32: true, variantEnding: ".stla",
	},
	{
		Name: "SVG", Endings: []string{".svg"}, sniff: byPattern(likely, `<svg[\s>]`),
		read: readSVG, writeScene: writeSVG,
		unit: scene.Millimetre,
	},
	{
		Name: "TSV", Endings: []string{".tsv"}, sniff: byEndingOnly,
		read: pointsReader(xyz.Read),
	},
	{
		Name: "XYZ", Endings: []string{".xyz", ".xyzn", ".xyzrgb", ".pts", ".pwn"}, sniff: sniffXYZ,
		read: pointsReader(xyz.Read), writeScene: pointsWriter("XYZ", xyz.Write),
	},
}

// endingsOf lists the endings of some formats for a message.
func endingsOf(formats []*Format) string {
	var all []string
	for _, f := range formats {
		all = append(all, f.Endings...)
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

// stem returns a file's name without its directory and ending.
func stem(name string) string {
	base := path.Base(strings.ReplaceAll(name, `\`, "/"))
	if strings.EqualFold(path.Ext(base), ".gz") {
		base = base[:len(base)-len(".gz")]
	}
	return strings.TrimSuffix(base, path.Ext(base))
}
