package as4cert.interop;

import com.helger.httpclient.HttpClientFactory;
import com.helger.httpclient.HttpClientSettings;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.cert.PKIXBuilderParameters;
import java.util.List;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.client5.http.ssl.DefaultHostnameVerifier;
import org.apache.hc.core5.util.Timeout;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.bouncycastle.util.IPAddress;

/** The sender's HTTP client: mutual TLS held to the lists of TR-03116-3. */
final class Tls {
  private static final Timeout TIMEOUT = Timeout.ofSeconds(3);
  private static final String[] VERSIONS = {"TLSv1.3", "TLSv1.2"};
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

  private final SSLContext context;

  Tls(Keys keys) throws GeneralSecurityException {
    System.setProperty("jdk.tls.namedGroups", GROUPS);
    System.setProperty("jdk.tls.client.SignatureSchemes", SIGNATURES);
    // signature_algorithms_cert stays unset: given the TLS 1.3 list, TLS 1.2 servers on
    // OpenSSL 3.0 refuse the handshake.

    var provider = new BouncyCastleJsseProvider();
    var own = KeyManagerFactory.getInstance("PKIX", provider);
    own.init(keys.tls, Stores.PASSWORD);
    var validation = new PKIXBuilderParameters(keys.trusted, null);
    validation.setRevocationEnabled(true);
    var trust = TrustManagerFactory.getInstance("PKIX", provider);
    trust.init(new CertPathTrustManagerParameters(validation));
    context = SSLContext.getInstance("TLS", provider);
    context.init(own.getKeyManagers(), trust.getTrustManagers(), null);
  }

  HttpClientFactory client(String url) {
    var host = URI.create(url).getHost();
    var strategy =
        new DefaultClientTlsStrategy(
            context, VERSIONS, SUITES, null, new DefaultHostnameVerifier()) {
          // BouncyCastle sends SNI unasked only for names with a dot, which localhost lacks.
          @Override
          protected void initializeSocket(SSLSocket socket) {
            if (!host.startsWith("[") && !IPAddress.isValid(host)) {
              var parameters = socket.getSSLParameters();
              parameters.setServerNames(List.of(new SNIHostName(host)));
              socket.setSSLParameters(parameters);
            }
          }
        };
    var settings =
        new HttpClientSettings()
            .setFollowRedirects(false)
            .setConnectTimeout(TIMEOUT)
            .setResponseTimeout(TIMEOUT);
    return new HttpClientFactory(settings) {
      @Override
      public DefaultClientTlsStrategy createTlsSocketStrategy() {
        return strategy;
      }
    };
  }
}
