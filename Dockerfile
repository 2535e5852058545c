FROM python:3.12-slim

WORKDIR /source
COPY pyproject.toml README.md ./
COPY elastica elastica
COPY dashboard dashboard
RUN pip install --no-cache-dir --compile .

WORKDIR /lab
USER 65534
ENV HOME=/tmp
EXPOSE 5006
HEALTHCHECK CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:5006/health')"]
ENTRYPOINT ["elastica-lab", "--no-browser", "--address", "0.0.0.0"]
