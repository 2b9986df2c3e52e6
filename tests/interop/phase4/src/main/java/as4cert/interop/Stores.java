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
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Key stores in memory, from a lab's PEM files. */
final class Stores {
  /** Their API insists on one. */
  static final char[] PASSWORD = "unused".toCharArray();

  private Stores() {}

  static X509Certificate[] certificates(byte[] pem) throws CertificateException {
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(pem))
        .toArray(new X509Certificate[0]);
  }

  static X509Certificate[] chain(Path pem) throws IOException, CertificateException {
    return certificates(Files.readAllBytes(pem));
  }

  static KeyStore trusting(X509Certificate... anchors)
      throws IOException, GeneralSecurityException {
    var store = empty();
    for (var anchor : anchors) {
      store.setCertificateEntry("anchor" + store.size(), anchor);
    }
    return store;
  }

  /** Each NAME.pem with the NAME.key beside it. The aliases count from "0". */
  static KeyStore keys(Path... pems) throws IOException, GeneralSecurityException {
    var store = empty();
    for (var pem : pems) {
      var chain = chain(pem);
      var text = Files.readString(Path.of(pem.toString().replaceFirst("pem$", "key")));
      var der = Base64.getMimeDecoder().decode(text.replaceAll("-----.*-----", ""));
      var factory = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm());
      var key = factory.generatePrivate(new PKCS8EncodedKeySpec(der));
      store.setKeyEntry(String.valueOf(store.size()), key, PASSWORD, chain);
    }
    return store;
  }

  /** It signs with the first of the keys, and decrypts with any. */
  static IAS4CryptoFactory factory(KeyStore keys, KeyStore trusted) {
    return new AS4CryptoFactoryInMemoryKeyStore(keys, "0", PASSWORD, trusted) {
      // The stock factory unlocks one alias, and a key change needs two.
      @Override
      public char[] getKeyPasswordPerAliasCharArray(String alias) {
        return PASSWORD;
      }
    };
  }

  /** The JDK's own TLS, with its defaults. */
  static SSLContext tls(KeyStore trusted, KeyManager... own) throws GeneralSecurityException {
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    var context = SSLContext.getInstance("TLS");
    context.init(own, trust.getTrustManagers(), null);
    return context;
  }

  private static KeyStore empty() throws IOException, GeneralSecurityException {
    // PKCS#12 would run its slow key derivation for every message.
    var store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
