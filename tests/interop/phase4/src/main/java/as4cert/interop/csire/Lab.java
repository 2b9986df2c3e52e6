package as4cert.interop.csire;

import com.helger.httpclient.HttpClientFactory;
import com.helger.httpclient.HttpClientSettings;
import com.helger.phase4.crypto.AS4CryptoFactoryInMemoryKeyStore;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** The keys of a lab whose product is the hub, so that the participant has the tester's. */
final class Lab {
  /** The stores exist in memory only, but their API insists on a password. */
  private static final char[] PASSWORD = "unused".toCharArray();

  final IAS4CryptoFactory signing;
  final IAS4CryptoFactory decryption;
  final X509Certificate hubEncryption;
  final HttpClientFactory http;

  Lab(Path certs) throws Exception {
    var trusted = emptyStore();
    for (var ca : chain(certs.resolve("ca.pem"))) {
      trusted.setCertificateEntry("ca" + trusted.size(), ca);
    }
    signing = new AS4CryptoFactoryInMemoryKeyStore(store(certs, "sign"), "sign", PASSWORD, trusted);
    decryption =
        new AS4CryptoFactoryInMemoryKeyStore(store(certs, "encrypt"), "encrypt", PASSWORD, trusted);
    hubEncryption = chain(certs.resolve("product/encrypt.pem"))[0];

    var own = KeyManagerFactory.getInstance("PKIX");
    own.init(store(certs, "tls"), PASSWORD);
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    var context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trust.getTrustManagers(), null);
    http = new HttpClientFactory(new HttpClientSettings().setSSLContext(context));
  }

  private static X509Certificate[] chain(Path pem) throws Exception {
    try (var in = Files.newInputStream(pem)) {
      var found = CertificateFactory.getInstance("X.509").generateCertificates(in);
      return found.toArray(new X509Certificate[0]);
    }
  }

  private static KeyStore store(Path certs, String name) throws Exception {
    var text = Files.readString(certs.resolve("tester/" + name + ".key"));
    var der = Base64.getMimeDecoder().decode(text.replaceAll("-----.*-----", ""));
    var key = KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(der));
    var store = emptyStore();
    store.setKeyEntry(name, key, PASSWORD, chain(certs.resolve("tester/" + name + ".pem")));
    return store;
  }

  private static KeyStore emptyStore() throws Exception {
    var store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
