package hud

import (
	"image"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// spareFonts are the system's fonts that cover the most scripts. Their files stay open.
var spareFonts = sync.OnceValue(func() (found []*opentype.Font) {
	folders := []string{
		"/usr/share/fonts/*", "/usr/share/fonts/*/*", "/System/Library/Fonts", "/System/Library/Fonts/Supplemental",
		filepath.Join(os.Getenv("SystemRoot")+string(filepath.Separator), "Fonts"),
	}
	for _, name := range []string{
		"DejaVuSans.ttf", "NotoSansCJK*Regular.ttc", "wqy-*.ttc", "DroidSansFallback*.ttf",
		"Arial Unicode.ttf", "segoeui.ttf", "seguisym.ttf", "msyh.ttc", "malgun.ttf",
	} {
		for _, folder := range folders {
			paths, _ := filepath.Glob(filepath.Join(folder, name)) // a bad pattern finds nothing
			for _, path := range paths {
				if f, err := openFont(path); err == nil {
					found = append(found, f)
				}
			}
		}
	}
	return found
})

func openFont(path string) (*opentype.Font, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	collection, err := opentype.ParseCollectionReaderAt(file)
	if err != nil {
		file.Close()
		return nil, err
	}
	return collection.Font(0)
}

// face is a built-in typeface that takes the letters it lacks from the system's fonts.
type face struct {
	font.Face
	options opentype.FaceOptions
	letters map[rune]letter
}

type letter struct {
	face    font.Face
	advance fixed.Int26_6
}

func newFace(f *opentype.Font, pixels float64) *face {
	made := &face{options: opentype.FaceOptions{Size: pixels, DPI: 72}, letters: map[rune]letter{}}
	made.Face, _ = opentype.NewFace(f, &made.options) // it cannot fail
	return made
}

func (f *face) letter(r rune) letter {
	l, known := f.letters[r]
	if known {
		return l
	}
	l.face = f.Face
	if _, has := f.Face.GlyphAdvance(r); !has {
		for _, spare := range spareFonts() {
			if index, _ := spare.GlyphIndex(nil, r); index != 0 {
				l.face, _ = opentype.NewFace(spare, &f.options) // it cannot fail
				break
			}
		}
	}
	l.advance, _ = l.face.GlyphAdvance(r)
	f.letters[r] = l
	return l
}

// Glyph is that of [font.Face].
func (f *face) Glyph(dot fixed.Point26_6, r rune) (image.Rectangle, image.Image, image.Point, fixed.Int26_6, bool) {
	return f.letter(r).face.Glyph(dot, r)
}

// GlyphAdvance is that of [font.Face].
func (f *face) GlyphAdvance(r rune) (fixed.Int26_6, bool) { return f.letter(r).advance, true }
