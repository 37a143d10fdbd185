package farm

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

// foreign starts, on loopback, a NATS server that knows nothing of farms.
func foreign(t *testing.T, options *server.Options) string {
	t.Helper()
	options.Host, options.Port, options.StoreDir, options.NoSigs = "127.0.0.1", server.RANDOM_PORT, t.TempDir(), true
	s := must(server.NewServer(options))
	s.Start()
	t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
	if !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server does not start")
	}
	return s.ClientURL()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAForeignServerChangesVersionOnlyWhenIdle(t *testing.T) {
	onServers(t, "", changesVersionOnlyWhenIdle)
	onServers(t, bounded, changesVersionOnlyWhenIdle)
}

func changesVersionOnlyWhenIdle(t *testing.T, url string) {
	old, next := Options{Version: "1"}, Options{Version: "2"}
	leave := work(t, url, old, square)
	if err := runSquares(t, url, 3, old); err != nil {
		t.Fatal(err)
	}
	if err := runSquares(t, url, 3, next); !errors.Is(err, ErrVersion) {
		t.Fatalf("beside a worker of another version, the error is %v", err)
	}
	leave()
	q := must(look(t, url).js.Consumer(t.Context(), queueName, consumerName))
	for must(q.Info(t.Context())).NumWaiting > 0 { // the server has yet to see the worker go
		time.Sleep(10 * time.Millisecond)
	}
	work(t, url, next, square)
	if err := runSquares(t, url, 3, next); err != nil {
		t.Error(err)
	}
}

func TestAServerWithoutJetStreamIsReported(t *testing.T) {
	url := foreign(t, &server.Options{})
	for _, err := range []error{Work(t.Context(), url, nil, Options{}), runSquares(t, url, 1, Options{})} {
		if err == nil || !strings.Contains(strings.ToLower(err.Error()), "jetstream") {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestCredentialsFiles(t *testing.T) {
	operator, system, account, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	accounts := &server.MemAccResolver{}
	for _, key := range []nkeys.KeyPair{system, account} {
		claims := jwt.NewAccountClaims(must(key.PublicKey()))
		if key == account {
			claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, Streams: -1, Consumer: -1}
		}
		if err := accounts.Store(claims.Subject, must(claims.Encode(operator))); err != nil {
			t.Fatal(err)
		}
	}
	url := foreign(t, &server.Options{
		JetStream: true, TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: accounts, SystemAccount: must(system.PublicKey()),
	})
	options := Options{Credentials: filepath.Join(t.TempDir(), "user.creds")}
	pass := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
	if err := os.WriteFile(options.Credentials, must(jwt.FormatUserConfig(pass, must(user.Seed()))), 0o600); err != nil {
		t.Fatal(err)
	}
	work(t, url, options, square)
	if err := runSquares(t, url, 3, options); err != nil {
		t.Error(err)
	}
	if err := runSquares(t, url, 3, Options{}); !errors.Is(err, ErrRefused) {
		t.Errorf("without credentials, the error is %v", err)
	}
}
