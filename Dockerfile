FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source

# The project files come first, so that a change to the code does not download the packages again.
COPY global.json Directory.Build.props Directory.Packages.props ./
COPY src/Library.props src/
COPY src/SvFilter/SvFilter.csproj src/SvFilter/
COPY src/SvCalibrator/SvCalibrator.csproj src/SvCalibrator/
COPY src/SvStream/SvStream.csproj src/SvStream/
RUN dotnet restore src/SvStream --arch "$TARGETARCH"

COPY .editorconfig LICENSE README.md ./
COPY schemas/ schemas/
COPY src/ src/
RUN dotnet publish src/SvStream --arch "$TARGETARCH" --no-restore --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY deploy/healthcheck.sh /app/
ENV PATH="/app:$PATH" \
    SVSTREAM_HTTP=0.0.0.0:9464 \
    ASPNETCORE_HTTP_PORTS=""
USER $APP_UID
EXPOSE 9464
HEALTHCHECK --interval=15s --timeout=5s --start-period=15s CMD ["bash", "/app/healthcheck.sh"]
ENTRYPOINT ["svstream"]
CMD ["serve"]
