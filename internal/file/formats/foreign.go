package formats

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// foreignFormat is one that users bring, but Hewn does not read.
type foreignFormat struct {
	endings []string
	// matches knows the content for certain. It is nil where a reader does.
	matches func(*input.File) bool
	err     error
}

func refusal(file, advice string) error {
	return fmt.Errorf("this is %s, which Hewn does not read; %s", file, advice)
}

const (
	fromCAD      = "export STL or 3MF from a CAD program such as FreeCAD"
	fromModeller = "export glTF (.glb) or OBJ from a program such as Blender"
)

var foreignFormats = []foreignFormat{
	{[]string{".ifc", ".ifczip", ".ifcxml"}, isIFC, refusal("an IFC file", "export glTF (.glb) or OBJ, as with IfcConvert")},
	{[]string{".step", ".stp", ".stpz", ".p21"}, isSTEP, refusal("a STEP file", fromCAD)},
	{[]string{".iges", ".igs"}, isIGES, refusal("an IGES file", fromCAD)},
	{[]string{".fbx"}, startsWith("Kaydara FBX Binary", "; FBX "), refusal("an FBX file", fromModeller)},
	{[]string{".dae", ".zae"}, isCOLLADA, refusal("a COLLADA (DAE) file", fromModeller)},
	{[]string{".3ds"}, is3DS, refusal("a 3DS file", fromModeller)},
	{[]string{".usd", ".usda", ".usdc", ".usdz"}, isUSD, refusal("a USD file", fromModeller)},
	{[]string{".e57"}, startsWith("ASTM-E57"), refusal("an E57 file", "export LAS or PLY from a program such as CloudCompare")},
	{[]string{".laz"}, nil, meshio.ErrLAZ},
	{[]string{".drc"}, startsWith("DRACO\x01", "DRACO\x02"), refusal("a bare Draco file", "unpack it to PLY with draco_decoder, or use it within glTF")},
}

// foreignContent returns the refusal of a file whose content is of a foreign format, or nil.
func foreignContent(file *input.File) error {
	for _, f := range foreignFormats {
		if f.matches != nil && f.matches(file) && sniffSTL(file) == noMatch { // whose header may say anything
			return f.err
		}
	}
	return nil
}

// foreignEnding returns the refusal of a file that has the ending of a foreign format, or nil.
func foreignEnding(file *input.File) error {
	for _, f := range foreignFormats {
		if slices.Contains(f.endings, file.Ending()) {
			return f.err
		}
	}
	return nil
}

func startsWith(signatures ...string) func(*input.File) bool {
	return func(file *input.File) bool {
		head := bytes.TrimSpace(file.Head())
		return slices.ContainsFunc(signatures, func(s string) bool {
			return bytes.HasPrefix(file.Data, []byte(s)) || bytes.HasPrefix(head, []byte(s))
		})
	}
}

var isSTEP = startsWith("ISO-10303-21")

// isIFC knows a STEP file whose schema is IFC.
func isIFC(file *input.File) bool {
	if !isSTEP(file) {
		return false
	}
	_, schema, _ := bytes.Cut(file.Head(), []byte("FILE_SCHEMA"))
	return bytes.HasPrefix(bytes.TrimLeft(schema, "(' \n"), []byte("IFC"))
}

// isIGES looks for the first card of the start section, which is numbered in columns 73 to 80.
func isIGES(file *input.File) bool {
	card, _, _ := bytes.Cut(file.Head(), []byte("\n"))
	return len(card) >= 80 && card[72] == 'S' && string(bytes.TrimLeft(card[73:80], " 0")) == "1"
}

func isCOLLADA(file *input.File) bool {
	return startsWith("<")(file) && bytes.Contains(file.Head(), []byte("<COLLADA"))
}

// is3DS looks for the main chunk, which is as long as the file.
func is3DS(file *input.File) bool {
	data := file.Data
	return len(data) >= 6 && string(data[:2]) == "MM" && int64(binary.LittleEndian.Uint32(data[2:])) == int64(len(data))
}

// isUSD also knows a ZIP archive whose first member is USD.
func isUSD(file *input.File) bool {
	const lengthAt, nameAt = 26, 30
	data := file.Data
	if len(data) < nameAt || string(data[:4]) != "PK\x03\x04" {
		return startsWith("#usda ", "PXR-USDC")(file)
	}
	name := data[nameAt:min(len(data), nameAt+int(binary.LittleEndian.Uint16(data[lengthAt:])))]
	return slices.Contains([]string{".usd", ".usda", ".usdc"}, input.Ending(string(name)))
}
