package as4cert.interop;

import com.helger.phase4.crypto.AS4CryptoFactoryInMemoryKeyStore;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.Security;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** The lab's keys, with one store for each purpose so that no key serves another. */
final class Keys {
  /** The stores exist in memory only, but their API insists on a password. */
  static final char[] PASSWORD = "unused".toCharArray();

  final KeyStore trusted = emptyStore();
  final KeyStore tls;
  final IAS4CryptoFactory signing;
  final IAS4CryptoFactory decryption;

  static void installProviders() {
    // Ahead of SunEC, which takes brainpool keys and then fails on them. Behind SUN, whose
    // path validator fetches the CRLs.
    Security.insertProviderAt(new BouncyCastleProvider(), 2);
    System.setProperty("com.sun.security.enableCRLDP", "true");
  }

  Keys(Path certs) throws IOException, GeneralSecurityException {
    for (var ca : certificates(Files.readAllBytes(certs.resolve("ca.pem")))) {
      trusted.setCertificateEntry("ca" + trusted.size(), ca);
    }
    var own = certs.resolve("product");
    tls = store(own, "tls");
    signing = new AS4CryptoFactoryInMemoryKeyStore(store(own, "sign"), "sign", PASSWORD, trusted);
    var both = store(own, "encrypt", "encrypt-next");
    decryption =
        new AS4CryptoFactoryInMemoryKeyStore(both, "encrypt", PASSWORD, trusted) {
          // The stock factory unlocks one alias, and a key change needs two.
          @Override
          public char[] getKeyPasswordPerAliasCharArray(String alias) {
            return PASSWORD;
          }
        };
  }

  static X509Certificate[] certificates(byte[] pem) throws CertificateException {
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(pem))
        .toArray(new X509Certificate[0]);
  }

  private static KeyStore store(Path folder, String... names)
      throws IOException, GeneralSecurityException {
    var store = emptyStore();
    for (var name : names) {
      var body = Files.readString(folder.resolve(name + ".key")).replaceAll("-----.*-----", "");
      var spec = new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(body));
      var chain = certificates(Files.readAllBytes(folder.resolve(name + ".pem")));
      store.setKeyEntry(name, KeyFactory.getInstance("EC").generatePrivate(spec), PASSWORD, chain);
    }
    return store;
  }

  static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    // PKCS#12 would run its slow key derivation for every message.
    var store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
