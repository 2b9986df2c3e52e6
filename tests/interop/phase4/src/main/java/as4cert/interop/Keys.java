package as4cert.interop;

import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;

/** The product's keys in a BDEW lab: a store for each purpose, so that none serves another. */
final class Keys {
  final KeyStore trusted;
  final KeyStore tls;
  final IAS4CryptoFactory signing;
  final IAS4CryptoFactory decryption;

  Keys(Path certs) throws IOException, GeneralSecurityException {
    var own = certs.resolve("product");
    trusted = Stores.trusting(Stores.chain(certs.resolve("ca.pem")));
    tls = Stores.keys(own.resolve("tls.pem"));
    signing = Stores.factory(Stores.keys(own.resolve("sign.pem")), trusted);
    var both = Stores.keys(own.resolve("encrypt.pem"), own.resolve("encrypt-next.pem"));
    decryption = Stores.factory(both, trusted);
  }
}
