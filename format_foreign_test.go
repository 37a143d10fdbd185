package hewn_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn"
)

func TestForeignFormatsAreRefusedByName(t *testing.T) {
	for _, c := range [][3]string{
		{"a STEP file", ".stp", "ISO-10303-21;\nHEADER;\n/* a */\nFILE_SCHEMA(('AP214'));"},
		{"an IFC file", ".ifc", "\ufeffISO-10303-21;\r\nHEADER;\r\nFILE_SCHEMA (('IFC4'));"},
		{"an IGES file", ".igs", strings.Repeat(" ", 72) + "S0000001\n"},
		{"an FBX file", ".fbx", "Kaydara FBX Binary  \x00\x1a\x00"},
		{"an FBX file", ".fbx", "; FBX 7.4.0 project file\n"},
		{"(DAE) file", ".dae", "<?xml version=\"1.0\"?>\n<COLLADA>"},
		{"a 3DS file", ".3ds", "MM\x08\x00\x00\x00\x02\x00"},
		{"a USD file", ".usda", "#usda 1.0\n"},
		{"a USD file", ".usdz", "PK\x03\x04" + strings.Repeat("\x00", 22) + "\x06\x00\x00\x00a.usdc"},
		{"an E57 file", ".e57", "ASTM-E57\x01\x00"},
		{"a LAZ file", ".laz", "LASF" + strings.Repeat("\x00", 100) + "\x83" + strings.Repeat("\x00", 200)},
	} {
		files := fstest.MapFS{"a" + c[1]: {Data: []byte(c[2])}, "misnamed.stl": {Data: []byte(c[2])}, "damaged" + c[1]: {Data: []byte("?")}}
		for name := range files {
			if _, err := hewn.Open(t.Context(), name, hewn.Options{FS: files}); err == nil || !strings.Contains(err.Error(), c[0]) {
				t.Errorf("%s: got %v, not %q", name, err, c[0])
			}
		}
	}
}
