package as4cert.interop;

import com.helger.http.tls.ETLSVersion;
import com.helger.http.tls.TLSConfigurationMode;
import com.helger.httpclient.HttpClientFactory;
import com.helger.httpclient.HttpClientSettings;
import java.security.GeneralSecurityException;
import java.security.cert.PKIXBuilderParameters;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.hc.client5.http.ssl.DefaultHostnameVerifier;
import org.apache.hc.core5.util.Timeout;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;

/** The sender's HTTP client: mutual TLS held to the lists of TR-03116-3. */
final class Tls {
  private static final Timeout TIMEOUT = Timeout.ofSeconds(3);
  private static final ETLSVersion[] VERSIONS = {ETLSVersion.TLS_13, ETLSVersion.TLS_12};
  private static final String[] SUITES = {
    "TLS_AES_128_GCM_SHA256",
    "TLS_AES_256_GCM_SHA384",
    "TLS_AES_128_CCM_SHA256",
    "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
    "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
    "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256",
    "TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384",
  };
  private static final String GROUPS =
      "brainpoolP256r1tls13,brainpoolP384r1tls13,brainpoolP512r1tls13,"
          + "brainpoolP256r1,brainpoolP384r1,brainpoolP512r1,secp256r1,secp384r1";
  // The last scheme's code point is how TLS 1.2 says ECDSA with SHA-512.
  private static final String SIGNATURES =
      "ecdsa_brainpoolP256r1tls13_sha256,ecdsa_brainpoolP384r1tls13_sha384,"
          + "ecdsa_brainpoolP512r1tls13_sha512,"
          + "ecdsa_secp256r1_sha256,ecdsa_secp384r1_sha384,ecdsa_secp521r1_sha512";

  static HttpClientFactory client(Keys keys) throws GeneralSecurityException {
    System.setProperty("jdk.tls.namedGroups", GROUPS);
    System.setProperty("jdk.tls.client.SignatureSchemes", SIGNATURES);

    var provider = new BouncyCastleJsseProvider();
    var own = KeyManagerFactory.getInstance("PKIX", provider);
    own.init(keys.tls, Keys.PASSWORD);
    var validation = new PKIXBuilderParameters(keys.trusted, null);
    validation.setRevocationEnabled(true);
    var trust = TrustManagerFactory.getInstance("PKIX", provider);
    trust.init(new CertPathTrustManagerParameters(validation));
    var context = SSLContext.getInstance("TLS", provider);
    context.init(own.getKeyManagers(), trust.getTrustManagers(), null);

    return new HttpClientFactory(
        new HttpClientSettings()
            .setSSLContext(context)
            .setTLSConfigurationMode(new TLSConfigurationMode(VERSIONS, SUITES))
            .setHostnameVerifier(new DefaultHostnameVerifier())
            .setFollowRedirects(false)
            .setConnectTimeout(TIMEOUT)
            .setResponseTimeout(TIMEOUT));
  }
}
