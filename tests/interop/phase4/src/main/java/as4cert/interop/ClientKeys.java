package as4cert.interop;

import com.helger.httpclient.HttpClientFactory;
import com.helger.httpclient.HttpClientSettings;
import com.helger.phase4.crypto.IAS4CryptoFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;

/** The keys of a client that takes the tester's place, in a lab whose product is the server. */
public final class ClientKeys {
  private final Path own;
  private final KeyStore trusted;
  public final IAS4CryptoFactory signing;
  public final IAS4CryptoFactory decryption;
  public final X509Certificate serverEncryption;

  public ClientKeys(Path certs) throws IOException, GeneralSecurityException {
    own = certs.resolve("tester");
    trusted = Stores.trusting(Stores.chain(certs.resolve("ca.pem")));
    signing = Stores.factory(Stores.keys(own.resolve("sign.pem")), trusted);
    decryption = Stores.factory(Stores.keys(own.resolve("encrypt.pem")), trusted);
    serverEncryption = Stores.chain(certs.resolve("product/encrypt.pem"))[0];
  }

  public HttpClientFactory anonymousTls() throws GeneralSecurityException {
    return http();
  }

  public HttpClientFactory mutualTls() throws IOException, GeneralSecurityException {
    var managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(Stores.keys(own.resolve("tls.pem")), Stores.PASSWORD);
    return http(managers.getKeyManagers());
  }

  private HttpClientFactory http(KeyManager... keys) throws GeneralSecurityException {
    return new HttpClientFactory(new HttpClientSettings().setSSLContext(Stores.tls(trusted, keys)));
  }
}
