package meshio

import (
	"crypto/sha256"
	"fmt"
)

// AssetStem returns the start of the names of the files that lie beside a named one. It is a [Token], so that
// any format can refer to them. If that changes the name, a hash of the name keeps it apart from others.
func AssetStem(name string) string {
	token := Token(name)
	if token == name {
		return name
	}
	hash := sha256.Sum256([]byte(name))
	return fmt.Sprintf("%s-%x", token, hash[:4])
}
