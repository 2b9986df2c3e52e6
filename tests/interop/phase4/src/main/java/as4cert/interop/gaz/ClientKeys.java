package as4cert.interop.gaz;

import com.helger.httpclient.HttpClientFactory;
import com.helger.httpclient.HttpClientSettings;
import com.helger.phase4.crypto.AS4CryptoFactoryInMemoryKeyStore;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The RSA keys of the client in a GAZ-SYSTEM lab. It has none for TLS. */
final class ClientKeys {
  /** The stores exist in memory only, but their API insists on a password. */
  private static final char[] PASSWORD = "unused".toCharArray();

  private final KeyStore trusted = emptyStore();
  final IAS4CryptoFactory signing;
  final IAS4CryptoFactory decryption;
  final X509Certificate serverEncryption;

  ClientKeys(Path certs) throws IOException, GeneralSecurityException {
    for (var ca : certificates(certs.resolve("ca.pem"))) {
      trusted.setCertificateEntry("ca" + trusted.size(), ca);
    }
    signing = factory(certs.resolve("tester"), "sign");
    decryption = factory(certs.resolve("tester"), "encrypt");
    serverEncryption = certificates(certs.resolve("product/encrypt.pem"))[0];
  }

  /** The JDK's own TLS, with its defaults. */
  HttpClientFactory http() throws GeneralSecurityException {
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    var context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return new HttpClientFactory(new HttpClientSettings().setSSLContext(context));
  }

  private IAS4CryptoFactory factory(Path folder, String name)
      throws IOException, GeneralSecurityException {
    var body = Files.readString(folder.resolve(name + ".key")).replaceAll("-----.*-----", "");
    var spec = new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(body));
    var key = KeyFactory.getInstance("RSA").generatePrivate(spec);
    var store = emptyStore();
    store.setKeyEntry(name, key, PASSWORD, certificates(folder.resolve(name + ".pem")));
    return new AS4CryptoFactoryInMemoryKeyStore(store, name, PASSWORD, trusted);
  }

  private static X509Certificate[] certificates(Path pem)
      throws IOException, GeneralSecurityException {
    try (var in = Files.newInputStream(pem)) {
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(in)
          .toArray(new X509Certificate[0]);
    }
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    var store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
